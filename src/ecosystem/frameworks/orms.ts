import type { Framework } from '../framework';

export const orms: Framework = {
  name: 'ORMs',
  buildsSubclasses: [
    {
      base: /^(typeorm|sequelize(-typescript)?|objection|mongoose|bookshelf|@mikro-orm\/.+|@adonisjs\/lucid.*)\.\w*(Model|Entity|Document)$/,
      advice: 'the ORM builds its entities, so pass it to the method that needs it',
    },
  ],
};
