// The figures load when a notebook first shows a value, and not before.
import { registerDisplays } from './base/notebook.js'

registerDisplays(() => import('./plot/display.js'))
