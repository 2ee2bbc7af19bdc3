class Database {
  constructor(url) {
    this.url = url;
    this.rows = [];
    console.log(`[db] connected to ${url}`);
  }

  insert(table, row) {
    this.rows.push({ table, row });
    console.log(`[db] insert into ${table}`);
    return this.rows.length;
  }

  select(table) {
    return this.rows.filter((entry) => entry.table === table).map((entry) => entry.row);
  }
}

module.exports = { Database };
