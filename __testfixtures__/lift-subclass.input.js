class HttpClient {
  get(url) {
    console.log(`GET ${url}`);
  }
}

class RateLogger {
  log(line) {
    console.log(line);
  }
}

class Feed {
  constructor(url) {
    this.url = url;
    this.client = new HttpClient();
  }

  refresh() {
    this.client.get(this.url);
  }
}

class RatesFeed extends Feed {
  constructor(currency) {
    super(`/rates/${currency}`);
    this.logger = new RateLogger();
  }

  refresh() {
    this.logger.log('refreshing rates');
    super.refresh();
  }
}

new RatesFeed('eur').refresh();
