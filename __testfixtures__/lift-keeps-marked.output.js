class PrintSpooler {
  print(page) {
    console.log(`printed ${page}`);
  }
}

class Receipts {
  constructor() {
    // unnew: keep
    this.spooler = new PrintSpooler();
  }

  issue() {
    this.spooler.print('receipt');
  }
}

new Receipts().issue();
