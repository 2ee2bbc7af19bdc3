const { writeSync } = require('node:fs');

class AuditLog {
  write(line) {
    writeSync(1, `${line}\n`);
  }
}

const audit = new AuditLog();

class Refunds {
  constructor(auditLog = audit) {
    this.auditLog = auditLog;
  }

  grant(id) {
    this.auditLog.write(`refund ${id}`);
  }
}

new Refunds().grant(7);
