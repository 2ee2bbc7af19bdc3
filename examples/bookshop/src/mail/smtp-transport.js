class SmtpTransport {
  constructor(host, port) {
    this.address = `${host}:${port}`;
  }

  deliver(from, to, subject) {
    console.log(`[smtp ${this.address}] ${from} -> ${to}: ${subject}`);
  }
}

module.exports = { SmtpTransport };
