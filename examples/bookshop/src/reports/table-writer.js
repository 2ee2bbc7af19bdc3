class TableWriter {
  constructor(title) {
    this.lines = [`== ${title} ==`];
  }

  addRow(...cells) {
    this.lines.push(cells.map((cell) => String(cell).padEnd(20)).join('').trimEnd());
  }

  flush() {
    process.stdout.write(`${this.lines.join('\n')}\n`);
  }
}

module.exports = { TableWriter };
