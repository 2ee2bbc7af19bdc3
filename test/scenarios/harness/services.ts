/** Opens a connection when it is made, and has state. */
export class Database {
  url: string;
  rows: unknown[] = [];

  constructor(url = 'main') {
    this.url = url;
    console.log('connect', url);
  }

  insert(row: unknown): void {
    this.rows.push(row);
    console.log('insert', this.url, row, this.rows.length);
  }
}

/** Has an effect when it is made, and no state that changes. */
export class HttpClient {
  base: string;

  constructor(base = '/') {
    this.base = base;
    console.log('open', base);
  }

  get(path: string): void {
    console.log('GET', this.base, path);
  }
}

/** Free to make and stateless. */
export class Mailer {
  send(to: string): void {
    console.log('mail', to);
  }
}

/** Free to make and keeps its argument. */
export class Logger {
  channel: string;

  constructor(channel = 'app') {
    this.channel = channel;
  }

  info(message: unknown): void {
    console.log('log', this.channel, message);
  }
}

/** Free to make, but sharing one would show. */
export class ReportWriter {
  lines: string[];

  constructor(title = 'report') {
    this.lines = [title];
  }

  write(line: string): void {
    this.lines.push(line);
    console.log('write', this.lines.join());
  }
}
