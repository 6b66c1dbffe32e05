// A made-up LIMS export, the same every time.

/**
 * @param {number} rows
 * @param {number} analytes
 * @param {string} lastDay The rows cover the 700 days up to this one.
 */
export function limsExport(rows, analytes, lastDay) {
  let seed = 1;
  const noise = () => {
    let sum = -3;
    for (let draw = 0; draw < 6; draw++) {
      seed = (seed * 48271) % 2147483647;
      sum += seed / 2147483647;
    }
    return sum;
  };
  const batches = Math.ceil(rows / analytes);
  const lines = ["Analyte,Method,Type,Result,Units,Spike,Date,Batch,Instrument"];
  for (let row = 0; row < rows; row++) {
    const batch = Math.floor(row / analytes);
    const date = new Date(Date.parse(lastDay) - Math.floor(700 * (1 - batch / batches)) * 864e5).toISOString();
    const [type, level] = batch % 7 === 0 ? ["spike", 0.5] : ["blank", 0];
    const result = (level + 0.01 + 0.05 * noise()).toFixed(4);
    lines.push(
      `Analyte ${row % analytes},8260,${type},${result},ug/L,${level || ""},${date.slice(0, 10)},B${batch},MS1`,
    );
  }
  return `${lines.join("\n")}\n`;
}
