export const cases = {
  toJSON: {},
  toNpy: {},
  toTransferable: {},
  toCsv: { args: () => [{ time: true, header: true }] },
}
