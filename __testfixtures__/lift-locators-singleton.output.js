class Settings {
  static getInstance() {
    return (Settings.instance ??= new Settings());
  }

  constructor() {
    console.log('settings loaded');
  }

  read(key) {
    return key.toUpperCase();
  }
}

class Banner {
  constructor(getSettings = () => Settings.getInstance()) {
    this.getSettings = getSettings;
  }

  show() {
    console.log(this.getSettings().read('title'));
  }
}

const banner = new Banner();
console.log('ready');
banner.show();
