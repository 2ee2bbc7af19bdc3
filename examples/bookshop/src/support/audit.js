const fs = require('node:fs');

class AuditLog {
  write(line) {
    fs.writeSync(process.stdout.fd, `[audit] ${line}\n`);
  }
}

module.exports = new AuditLog();
