const services = new Map();

function register(name, service) {
  services.set(name, service);
}

function lookup(name) {
  if (!services.has(name)) throw new Error(`No service named ${name}`);
  return services.get(name);
}

module.exports = { register, lookup };
