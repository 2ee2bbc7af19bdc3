class Logger {
  constructor(channel) {
    this.channel = channel;
  }

  info(message) {
    console.log(`[${this.channel}] ${message}`);
  }
}

module.exports = { Logger };
