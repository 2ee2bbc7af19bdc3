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
  show() {
    console.log(Settings.getInstance().read('title'));
  }
}

const banner = new Banner();
console.log('ready');
banner.show();
