const { EventEmitter } = require('node:events');

class Sessions {
  #byId = new Map();
  #events = new EventEmitter();

  start(id) {
    this.#byId.set(id, new Date(0));
    this.#events.emit('start', id);
    return this.#byId.size;
  }
}

console.log(new Sessions().start('a'));
