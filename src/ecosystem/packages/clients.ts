import type { PackageKnowledge } from '../package-knowledge';

/** Clients that are built from one object of options, whose type the package exports. */
export const clients: PackageKnowledge[] = [
  { names: /^@aws-sdk\/client-/, optionsTypes: [[/^([A-Z]\w*?)(Client)?(?<!Command|Exception)$/, '$1ClientConfig']] },
  { names: /^(openai|@anthropic-ai\/sdk)$/, optionsTypes: [[/^(default|OpenAI|Anthropic|)$/, 'ClientOptions']] },
  {
    names: /^(discord\.js|@(elastic\/elasticsearch|opensearch-project\/opensearch))$/,
    optionsTypes: [[/^Client$/, 'ClientOptions']],
  },
  {
    names: /^electron$/,
    optionsTypes: [[/^(Browser(Window|View)|WebContentsView|Notification)$/, '$1ConstructorOptions']],
  },
  { names: /^google-auth-library$/, optionsTypes: [[/^(OAuth2Client|GoogleAuth|JWT)$/, '$1Options']] },
  { names: /^@google-cloud\/storage$/, optionsTypes: [[/^Storage$/, 'StorageOptions']] },
  { names: /^ioredis$/, optionsTypes: [[/^(default|Redis|)$/, 'RedisOptions']] },
  { names: /^kafkajs$/, optionsTypes: [[/^Kafka$/, 'KafkaConfig']] },
  { names: /^minio$/, optionsTypes: [[/^Client$/, 'ClientOptions']] },
  { names: /^pg$/, optionsTypes: [[/^(?:default\.)?(Pool|Client)$/, '$1Config']] },
  { names: /^typeorm$/, optionsTypes: [[/^DataSource$/, 'DataSourceOptions']] },
  { names: /^ws$/, optionsTypes: [[/^(?:default\.)?(WebSocket)?Server$/, 'ServerOptions']] },
];
