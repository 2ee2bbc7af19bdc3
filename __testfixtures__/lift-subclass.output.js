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
  constructor(url, client = new HttpClient()) {
    this.url = url;
    this.client = client;
  }

  refresh() {
    this.client.get(this.url);
  }
}

class RatesFeed extends Feed {
  constructor(currency, client, logger = new RateLogger()) {
    super(`/rates/${currency}`, client);
    this.logger = logger;
  }

  refresh() {
    this.logger.log('refreshing rates');
    super.refresh();
  }
}

new RatesFeed('eur').refresh();
