import type { PackageKnowledge } from '../package-knowledge';

/** Libraries whose models are queried through their classes. The entities of a data mapper are plain values. */
export const ormPackages: PackageKnowledge[] = [
  {
    names: /^sequelize(-typescript)?$/,
    models: {
      base: /\bModel$/,
      made: /\b(define|model|import)\.\(\)$|\bmodels\.\w+$/,
      queries: /^(find(All|One|ByPk|OrCreate|AndCountAll)|bulkCreate|create|update|upsert|destroy|count|scope)$/,
    },
  },
  {
    names: /^(mongoose|dynamoose)$/,
    models: {
      base: /\bModel$/,
      made: /\b(model|discriminator)\.\(\)$|\bmodels\.\w+$/,
      queries: /^(find(One|ById)?(And\w+)?|create|(insert|update|delete)(One|Many)|aggregate|countDocuments|exists)$/,
    },
  },
  { names: /^@typegoose\/typegoose$/, models: { made: /^get\w*ModelForClass\.\(\)$/ } },
  { names: /^(objection|sutando|leoric)$/, models: { base: /\b(Model|Bone)$/ } },
  { names: /^bookshelf$/, models: { base: /\bModel$/, made: /\b(model|Model\.extend)\.\(\)$/ } },
  { names: /^(typeorm|@mikro-orm\/.+)$/, models: { base: /\bBaseEntity$/ } },
  { names: /^@adonisjs\/lucid$/, models: { base: /\bBaseModel$/ } },
];
