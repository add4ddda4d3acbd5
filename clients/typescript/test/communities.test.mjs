import assert from "node:assert/strict";
import { test } from "node:test";
import { appActingFor, collect, newApp, user, variable } from "./support.mjs";

test("an app takes a user into a community, writes there, and out again", async () => {
  const [owner, joiner] = [user("FIRST"), user("SECOND")];
  const did = variable("COMMUNITY_DID");
  const collection = "example.club.note";
  const appPassword = variable("COMMUNITY_PASSWORD");
  await owner.client.createCommunity({ did, appPassword, displayName: "Readers", type: "admin-approved" });
  await owner.client.updateCommunity(did, { collections: [collection] });
  const { client } = await appActingFor(joiner);

  const stranger = (await newApp()).client.actingFor(joiner.id);
  await assert.rejects(stranger.joinCommunity(did), { code: "missing_delegated_grant" });
  assert.equal((await client.joinCommunity(did)).member.status, "pending");
  await owner.client.approveMember(did, { memberDid: joiner.did });
  const members = await collect(client.getMembers(did, { limit: 1 }));
  assert.deepEqual(members.map(({ role }) => role).sort(), ["Member", "Owner"]);

  const { record } = await client.createRecord(did, { collection, record: { text: "Chapter one" } });
  assert.equal((await client.getRecord(did, collection, record.rkey)).record.value.text, "Chapter one");

  const file = new TextEncoder().encode("A bookmark");
  const { blob, url } = await client.uploadCommunityBlob(did, file);
  await client.createRecord(did, { collection, record: { file: blob } });
  const cid = url.slice(url.lastIndexOf("/") + 1);
  assert.equal(await (await client.getCommunityBlob(did, cid)).text(), "A bookmark");

  assert.equal((await client.checkMembership(did, {})).isMember, true);
  assert.ok((await collect(client.getOwnMemberships())).some(({ communityDid }) => communityDid === did));
  await owner.client.banUser(did, { memberDid: joiner.did });
  await assert.rejects(client.joinCommunity(did), { code: "banned" });

  await client.leaveCommunity(did);
  assert.equal((await client.getCommunityPermissions(did)).role, undefined);
});
