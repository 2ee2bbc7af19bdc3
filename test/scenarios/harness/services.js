/** Opens a connection when it is made, and has state. */
class Database {
  constructor(url = 'main') {
    this.url = url;
    this.rows = [];
    console.log('connect', url);
  }

  insert(row) {
    this.rows.push(row);
    console.log('insert', this.url, row, this.rows.length);
  }
}

/** Has an effect when it is made, and no state that changes. */
class HttpClient {
  constructor(base = '/') {
    this.base = base;
    console.log('open', base);
  }

  get(path) {
    console.log('GET', this.base, path);
  }
}

/** Free to make and stateless. */
class Mailer {
  send(to) {
    console.log('mail', to);
  }
}

/** Free to make and keeps its argument. */
class Logger {
  constructor(channel = 'app') {
    this.channel = channel;
  }

  info(message) {
    console.log('log', this.channel, message);
  }
}

/** Free to make, but sharing one would show. */
class ReportWriter {
  constructor(title = 'report') {
    this.lines = [title];
  }

  write(line) {
    this.lines.push(line);
    console.log('write', this.lines.join());
  }
}

module.exports = { Database, HttpClient, Logger, Mailer, ReportWriter };
