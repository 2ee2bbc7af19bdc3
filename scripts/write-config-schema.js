'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { configJsonSchema } = require('../dist/project/config/config-schema');

fs.writeFileSync(
  path.join(__dirname, '../schemas/config.schema.json'),
  `${JSON.stringify(configJsonSchema(), null, 2)}\n`,
);
