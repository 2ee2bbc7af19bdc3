const path = require('node:path');

class Logger {
  info(line) {
    console.log(line);
  }
}

class Slugs {
  static of(title) {
    return title.toLowerCase();
  }
}

const logger = new Logger();

class Pages {
  publish(title) {
    logger.info(path.join('pages', Slugs.of(title)));
  }
}

new Pages().publish('Home');
