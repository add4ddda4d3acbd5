import assert from "node:assert/strict";
import { test } from "node:test";
import { NotFoundError, PermissionError } from "@gatehouse/client";
import { appActingFor, collect, until, user } from "./support.mjs";

const PIXEL = Buffer.from("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7", "base64");
const [author, reader] = [user("FIRST"), user("SECOND")];
const writing = await appActingFor(author);
const reading = await appActingFor(reader);

test("a profile, posts and a follow made in one app are there in another", async () => {
  await writing.client.updateProfile({ displayName: "Ада", bio: "Writes" });
  await reading.client.follow(author.did);
  for (const text of ["one", "two", "three"]) {
    await writing.client.createPost({ text });
  }

  const { profile } = await reading.client.getProfile(author.id);
  assert.deepEqual([profile.displayName, profile.followerCount], ["Ада", 1]);
  const posts = await collect(reading.client.getPosts(author.did, { limit: 2 }));
  assert.deepEqual(
    posts.map(({ text }) => text),
    ["three", "two", "one"],
  );
  assert.equal((await writing.client.getFollowers("me")).followers[0]?.did, reader.did);
  assert.equal((await reading.client.getFollowing("me")).following[0]?.did, author.did);
  await until(async () => (await collect(reading.client.getFeed())).some(({ post }) => post?.text === "three"));
  await until(async () =>
    (await collect(writing.client.getNotifications())).some(({ actor }) => actor.did === reader.did),
  );
});

test("an image comes back with the same bytes", async () => {
  const { media } = await writing.client.uploadMedia(PIXEL);

  const image = await writing.client.getMedia(media.id);

  assert.equal(image.type, "image/gif");
  assert.deepEqual(Buffer.from(await image.arrayBuffer()), PIXEL);
});

test("privacy, export and import are for the user's own session", async () => {
  const { post } = await writing.client.createPost({ text: "Mine" });
  await assert.rejects(writing.client.exportData(), PermissionError);

  const exported = await author.client.exportData();
  await writing.client.deletePost(post.id);
  await author.client.importData(exported);
  assert.equal((await writing.client.getPosts("me")).posts[0]?.text, "Mine");

  await author.client.updateAppPrivacy(reading.appId, { showProfile: false });
  await assert.rejects(reading.client.getProfile(author.id), NotFoundError);
});

test("anonymous posts, upvotes, reputation, messages and blocks", async () => {
  await author.client.resetAppPrivacy(reading.appId);
  const { post } = await writing.client.createPost({ text: "Signed" });
  const secret = await writing.client.createPost({ text: "Unsigned", replyTo: post.id, anonymous: true });
  assert.equal((await reading.client.getPost(secret.post.id)).post.author.handle, "anonymous.invalid");

  assert.equal((await reading.client.upvotePost(post.id)).upvotes, 1);
  assert.equal((await reading.client.getReputation(author.did)).reputation.karma, 1);
  assert.equal((await collect(author.client.getKarmaHistory("me")))[0]?.reason, "upvote");

  await writing.client.sendNotification({ text: "Your edit was approved" });
  await author.client.muteApp(writing.appId);
  await assert.rejects(writing.client.sendNotification({ text: "And another" }), PermissionError);

  await writing.client.blockUser(reader.did);
  await assert.rejects(reading.client.getProfile(author.id), NotFoundError);
  assert.equal((await collect(author.client.getBlocks()))[0]?.did, reader.did);
  await author.client.unblockUser(reader.did);
});
