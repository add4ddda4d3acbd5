// The reference PDS on loopback, with two changes: a session's first access token lasts two seconds, and every name
// under .test.internal is this machine. It prints a line for each token that it issues.
import crypto from 'node:crypto'
import dns from 'node:dns'
import { syncBuiltinESMExports } from 'node:module'
import { PDS, envToCfg, envToSecrets } from '@atproto/pds'

const { PORT, PLC_URL, LEXICON_AUTHORITY, ADMIN_PASSWORD } = process.env
const FIRST_TOKEN_MS = 2000

dns.setServers([new URL(PLC_URL).host])
const lookup = dns.lookup
dns.lookup = (host, ...rest) => {
  if (/^(localhost|127\.0\.0\.1|.+\.test\.internal)$/.test(host)) return lookup('127.0.0.1', ...rest)
  process.nextTick(rest.at(-1), Object.assign(new Error(`${host} is not a local name`), { code: 'ENOTFOUND' }))
}
syncBuiltinESMExports()

const secret = () => crypto.randomBytes(32).toString('hex')
const env = {
  devMode: true,
  hostname: 'localhost',
  port: Number(PORT),
  dataDirectory: '.',
  blobstoreDiskLocation: 'blobs',
  // Its resolver takes a name, and no address.
  didPlcUrl: PLC_URL.replace('127.0.0.1', 'localhost'),
  lexiconDidAuthority: LEXICON_AUTHORITY,
  serviceHandleDomains: ['.test'],
  inviteRequired: false,
  crawlers: [],
  jwtSecret: secret(),
  adminPassword: ADMIN_PASSWORD ?? secret(),
  plcRotationKeyK256PrivateKeyHex: secret(),
}
const pds = await PDS.create(envToCfg(env), envToSecrets(env))

const tokens = pds.ctx.oauthProvider.tokenManager
const usualExpiry = tokens.createTokenExpiry.bind(tokens)
tokens.createTokenExpiry = (client, now, sessionStart) =>
  sessionStart ? usualExpiry(client, now, sessionStart) : new Date(now.getTime() + FIRST_TOKEN_MS)

for (const [method, refresh] of [['createToken', false], ['rotateToken', true]]) {
  const issue = tokens[method].bind(tokens)
  tokens[method] = async (client, clientAuth, ...rest) => {
    const token = await issue(client, clientAuth, ...rest)
    const { exp } = JSON.parse(Buffer.from(token.access_token.split('.')[1], 'base64url'))
    const { method, kid } = clientAuth
    console.log(JSON.stringify({ did: token.sub, refresh, clientId: client.id, method, kid, scope: token.scope, exp }))
    return token
  }
}

// Stands in for the mail in which an account's holder gets a token.
pds.app.get('/mail/:did/:purpose', async ({ params }, response) =>
  response.send(await pds.ctx.accountManager.createEmailToken(params.did, params.purpose)))

const listen = pds.app.listen.bind(pds.app)
pds.app.listen = (port) => listen(port, '127.0.0.1')
await pds.start()
console.log('ready')
