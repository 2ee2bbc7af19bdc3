class CsvWriter {
  constructor(file) {
    this.file = file;
    console.log(`opened ${file}`);
  }

  write(row) {
    console.log(`${this.file}: ${row.join(',')}`);
  }
}

class Exporter {
  export(name, rows) {
    const writer = new CsvWriter(`${name}.csv`);
    for (const row of rows) writer.write(row);
  }
}

const exporter = new Exporter();
exporter.export('first', [[1, 2]]);
exporter.export('second', [[3, 4]]);
