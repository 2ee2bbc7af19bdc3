export const RESOURCES = ['network', 'disk', 'database'] as const;
export type Resource = (typeof RESOURCES)[number];

/** `process` covers other programs and threads. */
export const IO_KINDS = [...RESOURCES, 'process'] as const;
export type IoKind = (typeof IO_KINDS)[number];

/** As in "it reaches the network". */
export const IO_NOUNS: Record<IoKind, string> = {
  network: 'the network',
  disk: 'the disk',
  database: 'a database',
  process: 'other processes or threads',
};

export interface IoProvider {
  does: IoKind;
  /** Packages, built-in modules and globals. A name that ends in `*` stands for all that begin so. */
  names: string;
  /** Only these members do it. Without this, all do but the `helpers`. */
  only?: string;
  /** Members that only build or test values. */
  helpers?: string;
}

/** Functions by these names are taken to use the disk, whichever package they are from. */
export const DISK_FUNCTIONS = /^(read|write)((File|Json|JSON)(Sync)?|Sync)$/;

/** What is known to leave the process. The first entry that matches counts. Lists are separated by white space. */
export const IO_PROVIDERS: readonly IoProvider[] = [
  {
    does: 'database',
    names: `pg pg-promise postgres mysql mysql2 mariadb mssql tedious oracledb sqlite sqlite3 better-sqlite3 @libsql/client
      knex kysely slonik objection bookshelf @neondatabase/serverless @vercel/postgres @planetscale/database`,
    helpers: 'escape escapeId format raw ref sql types',
  },
  {
    does: 'database',
    names: 'mongodb mongoose @typegoose/typegoose',
    helpers: 'ObjectId ObjectID Types Schema isValidObjectId Binary Decimal128 Long',
  },
  {
    does: 'database',
    names: 'sequelize sequelize-typescript @sequelize/core',
    helpers: 'Op DataTypes fn col literal where cast and or json',
  },
  {
    does: 'database',
    names: 'typeorm',
    helpers:
      'In Not Like ILike Between IsNull Raw Any Equal LessThan LessThanOrEqual MoreThan MoreThanOrEqual Brackets And Or',
  },
  { does: 'database', names: '@prisma/client', only: 'PrismaClient' },
  { does: 'database', names: 'drizzle-orm', only: 'drizzle' },
  {
    does: 'database',
    names: `redis ioredis @redis/client memcached @mikro-orm/* cassandra-driver neo4j-driver @elastic/elasticsearch level
      leveldb levelup nedb pouchdb nano couchbase dynamoose @aws-sdk/client-dynamodb @aws-sdk/lib-dynamodb
      @google-cloud/firestore @supabase/supabase-js indexedDB idb dexie`,
  },
  { does: 'database', names: 'aws-sdk', only: 'DynamoDB' },
  {
    does: 'network',
    names: 'http https http2 net tls dgram dns',
    helpers: `Agent IncomingMessage ServerResponse STATUS_CODES METHODS constants isIP isIPv4 isIPv6 BlockList SocketAddress
      validateHeaderName validateHeaderValue`,
  },
  { does: 'network', names: 'axios', helpers: 'isAxiosError isCancel AxiosHeaders CancelToken' },
  { does: 'network', names: 'node-fetch undici', helpers: 'Headers Request Response FormData Agent ProxyAgent' },
  { does: 'network', names: 'discord.js', only: 'Client REST ShardingManager WebhookClient' },
  { does: 'network', names: '@angular/common', only: 'HttpClient' },
  { does: 'network', names: '@aws-sdk/util-*', only: '' },
  {
    does: 'network',
    names: `fetch XMLHttpRequest WebSocket EventSource RTCPeerConnection got ky request request-promise superagent needle
      cross-fetch isomorphic-fetch graphql-request @nestjs/axios ws socket.io socket.io-client nodemailer amqplib kafkajs
      mqtt nats bull bullmq aws-sdk @aws-sdk/* @google-cloud/* googleapis google-auth-library firebase-admin @azure/*
      @grpc/* @octokit/* @sendgrid/* @slack/* stripe twilio openai @anthropic-ai/sdk ssh2 basic-ftp ldapjs minio pusher
      cloudinary resend mailgun.js telegraf node-telegram-bot-api`,
  },
  {
    does: 'disk',
    names: `fs fs-extra graceful-fs glob fast-glob globby chokidar rimraf mkdirp tmp tar electron-store conf lowdb
      localStorage sessionStorage`,
    helpers: 'constants Stats Dirent',
  },
  { does: 'process', names: 'child_process cluster execa cross-spawn shelljs node-pty simple-git fluent-ffmpeg' },
  { does: 'process', names: 'puppeteer puppeteer-core playwright piscina workerpool Worker SharedWorker' },
  { does: 'process', names: 'worker_threads', only: 'Worker' },
];
