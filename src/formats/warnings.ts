export * from '../checks/warnings.js'
