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
  constructor(createCsvWriter = (file) => new CsvWriter(file)) {
    this.createCsvWriter = createCsvWriter;
  }

  export(name, rows) {
    const writer = this.createCsvWriter(`${name}.csv`);
    for (const row of rows) writer.write(row);
  }
}

const exporter = new Exporter();
exporter.export('first', [[1, 2]]);
exporter.export('second', [[3, 4]]);
