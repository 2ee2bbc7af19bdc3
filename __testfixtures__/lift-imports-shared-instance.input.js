const { writeSync } = require('node:fs');

class AuditLog {
  write(line) {
    writeSync(1, `${line}\n`);
  }
}

const audit = new AuditLog();

class Refunds {
  grant(id) {
    audit.write(`refund ${id}`);
  }
}

new Refunds().grant(7);
