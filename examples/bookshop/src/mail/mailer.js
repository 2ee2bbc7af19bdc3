const { SmtpTransport } = require('./smtp-transport');

class Mailer {
  /**
   * @param {string} sender The address that replies go to.
   */
  constructor(sender) {
    this.sender = sender;
    this.transport = new SmtpTransport('localhost', 2525);
  }

  send(to, subject) {
    this.transport.deliver(this.sender, to, subject);
  }
}

module.exports = { Mailer };
