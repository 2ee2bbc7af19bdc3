class Greeter {
  greet(request, cache) {
    return cache.get('greeting') ?? request.get('accept-language');
  }
}

module.exports = { Greeter };
