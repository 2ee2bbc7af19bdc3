module.exports = { ...require('./diff'), ...require('./project'), ...require('./run') };
