// The reference PDS, a PLC directory and a name server in one process, on loopback only, with two accounts.
// Arguments: the data folder, the folder of lexicons to publish, and a file to create once all is ready.
import fs from 'node:fs'
import path from 'node:path'
import { PDS, envToCfg, envToSecrets } from '@atproto/pds'
import plcServer from '@did-plc/server'
import { serveHandles, stayOffline } from './names.mjs'

const [dataFolder, lexiconFolder, readyFile] = process.argv.slice(2)
const { PDS_PORT, PLC_PORT, PDS_SECRET, PDS_ROTATION_KEY } = process.env

// Neither server has a setting for its address.
async function startOnLoopback(server) {
  const listen = server.app.listen.bind(server.app)
  server.app.listen = (port) => listen(port, '127.0.0.1')
  await server.start()
  return server
}

// The directory's store is in memory. Replaying a journal of its operations keeps the DIDs across restarts.
async function journaledDirectory(journal) {
  const db = plcServer.Database.mock()
  const add = db.validateAndAddOp.bind(db)
  const operations = fs.existsSync(journal) ? JSON.parse(fs.readFileSync(journal, 'utf8')) : []
  for (const [did, operation] of operations) await add(did, operation)
  db.validateAndAddOp = async (did, operation) => {
    await add(did, operation)
    operations.push([did, operation])
    fs.writeFileSync(`${journal}.next`, JSON.stringify(operations), { flush: true })
    fs.renameSync(`${journal}.next`, journal)
  }
  return db
}

function createPds() {
  const env = {
    devMode: true,
    hostname: 'localhost',
    port: Number(PDS_PORT),
    dataDirectory: dataFolder,
    blobstoreDiskLocation: path.join(dataFolder, 'blobs'),
    didPlcUrl: `http://localhost:${PLC_PORT}`,
    serviceHandleDomains: ['.test'],
    inviteRequired: false,
    crawlers: [],
    jwtSecret: PDS_SECRET,
    adminPassword: PDS_SECRET,
    plcRotationKeyK256PrivateKeyHex: PDS_ROTATION_KEY,
  }
  return PDS.create(envToCfg(env), envToSecrets(env))
}

async function call(method, input, session) {
  const response = await fetch(`http://127.0.0.1:${PDS_PORT}/xrpc/com.atproto.${method}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(session && { authorization: `Bearer ${session.accessJwt}` }) },
    body: JSON.stringify(input),
  })
  if (!response.ok) throw new Error(`${method} answered ${response.status}: ${await response.text()}`)
  return response.json()
}

async function ensureAccount(pds, name, password) {
  const handle = `${name}.test`
  if (await pds.ctx.accountManager.getAccount(handle, { includeDeactivated: true, includeTakenDown: true })) return
  await call('server.createAccount', { handle, password, email: `${name}@accounts.test` })
}

// The authority for a lexicon is normally found in DNS. Here one local account stands in for all of them.
async function publishLexicons(pds) {
  await ensureAccount(pds, 'schemas', PDS_SECRET)
  const session = await call('server.createSession', { identifier: 'schemas.test', password: PDS_SECRET })
  pds.ctx.cfg.lexicon.didAuthority = session.did
  const collection = 'com.atproto.lexicon.schema'
  for (const file of fs.globSync('*.json', { cwd: lexiconFolder })) {
    const lexicon = JSON.parse(fs.readFileSync(path.join(lexiconFolder, file), 'utf8'))
    const record = { ...lexicon, $type: collection }
    await call('repo.putRecord', { repo: session.did, collection, rkey: lexicon.id, record }, session)
    console.log(`Published ${lexicon.id} as ${session.did}`)
  }
}

stayOffline(PLC_PORT)
fs.mkdirSync(dataFolder, { recursive: true })
const db = await journaledDirectory(path.join(dataFolder, 'plc.json'))
await startOnLoopback(plcServer.PlcServer.create({ db, port: Number(PLC_PORT) }))
const pds = await startOnLoopback(await createPds())
await serveHandles(PLC_PORT, async (handle) => (await pds.ctx.accountManager.getAccount(handle))?.did)
await ensureAccount(pds, 'alice', 'alice-pass')
await ensureAccount(pds, 'bob', 'bob-pass')
await publishLexicons(pds)
fs.writeFileSync(readyFile, '')
console.log(`The PDS is ready on port ${PDS_PORT}, and the PLC directory on port ${PLC_PORT}`)
