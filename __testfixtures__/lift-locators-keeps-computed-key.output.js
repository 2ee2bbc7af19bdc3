const { createContainer } = require('awilix');

const container = createContainer();

class Dispatcher {
  dispatch(message) {
    container.resolve(`${message.type}Handler`).handle(message);
  }
}

module.exports = { Dispatcher };
