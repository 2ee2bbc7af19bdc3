module.exports = { ...require('./project'), ...require('./run') };
