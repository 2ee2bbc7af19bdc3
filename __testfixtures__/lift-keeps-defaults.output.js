class Mailer {
  send(text) {
    console.log(`mail: ${text}`);
  }
}

class Newsletter {
  constructor(mailer = new Mailer()) {
    this.mailer = mailer;
  }

  publish() {
    this.mailer.send('news');
  }
}

new Newsletter().publish();
