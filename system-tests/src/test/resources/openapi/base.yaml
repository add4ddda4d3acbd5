# What no resource says: the introduction, the credentials, and the routes that the gateway answers itself.
openapi: 3.1.0
info:
  title: Gatehouse API
  version: 0.1.0
  description: |
    Register an app, get a key, ask users for consent and receive webhooks.

    - **Errors** have a sentence in `error`, a stable `code` and a `traceId`. The OAuth 2.0 endpoints use the form of RFC 6749.
    - **Lists** take `limit` and `cursor`, and return a `cursor` while more remains.
    - **Limits** show in `RateLimit-Limit`, `RateLimit-Remaining` and `RateLimit-Reset`. A 429 or a 503 has `Retry-After`.
    - **Writes** can be repeated safely with an `Idempotency-Key`.
    - **Times** are ISO 8601, in UTC.
    - **Names** may differ in letter case and separators. A near miss gets 400, and any other unknown name is listed in `X-Ignored-Fields`.
servers:
  - url: /
tags:
  - {name: Apps, description: "Registering an app, and its life after that."}
  - {name: Teams, description: "The people who run an app."}
  - {name: Keys, description: "An app's API keys."}
  - {name: Consent, description: "What a user lets an app do for them."}
  - {name: Webhooks, description: "Endpoints that receive events, and what became of each delivery."}
  - {name: Alerts, description: "Where an app is mailed when a webhook fails, or a key has leaked or is about to expire."}
  - {name: Events, description: "Publishing events, and reading those that were addressed to an app."}
  - {name: Sign-in, description: "Signing in with an AT Protocol account."}
  - {name: OAuth 2.0, description: "Short-lived JWTs in place of a key."}
  - {name: Operators, description: "For those who run the platform."}
  - {name: Protocol, description: "The same apps, keys and webhooks, in the shapes of the OpenSocial protocol."}
  - {name: Actions, description: "What an app does for a user, passed on to the platform's own services."}
  - {name: Communities, description: "Groups with the same members and roles in every app."}
  - {name: Social, description: "One profile, follow graph and reputation across apps."}
paths:
  /api/v1/apps/verify:
    post:
      tags: [Keys]
      operationId: verifyKey
      summary: Check a key, and learn its app and its rights
      description: It takes no body, and checks no scope. Compare the answer's rights with those that you need. The call counts against the app's rate limit.
      responses:
        "200":
          description: The key holds
          content: {application/json: {schema: {$ref: "#/components/schemas/Verification"}}}
  /api/v1/leaks:
    post:
      tags: [Keys]
      operationId: reportLeak
      summary: Report a key that has leaked
      description: A key that still works is revoked, the webhooks that it set up are paused, and its owners are told. It needs no credential. Repeat it after a 503.
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/LeakReport"}}}
      responses:
        "200":
          description: The same for a key that worked, a dead one and an unknown one
          content: {application/json: {schema: {$ref: "#/components/schemas/Done"}}}
  /api/v1/leaks/github:
    post:
      tags: [Keys]
      operationId: reportLeaksFromGitHub
      summary: Take the keys that GitHub's secret scanning has found
      description: Only GitHub can call this. Each key is treated as a report of a leak.
      parameters:
        - {name: Github-Public-Key-Identifier, in: header, required: true, description: "Which of GitHub's keys signed the body.", schema: {type: string}}
        - {name: Github-Public-Key-Signature, in: header, required: true, description: "ECDSA with SHA-256 over the body's bytes, in base64.", schema: {type: string}}
      requestBody:
        content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/GitHubMatch"}}}}
      responses:
        "200":
          description: The same whichever keys worked
          content: {application/json: {schema: {$ref: "#/components/schemas/Done"}}}
        "401":
          description: The signature is missing, or does not hold
          content: {application/json: {schema: {$ref: "#/components/schemas/ErrorBody"}}}
        "404":
          description: This platform takes no reports from GitHub
          content: {application/json: {schema: {$ref: "#/components/schemas/ErrorBody"}}}
  /oauth/token:
    post:
      tags: [OAuth 2.0]
      operationId: getToken
      summary: Trade a code, a refresh token, or a client's id and secret, for a 5-minute JWT
      description: The id and the secret come by HTTP Basic, or in the form. A public client sends only `client_id`.
      security: [{clientSecret: []}, {}]
      requestBody:
        content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/TokenForm"}}}
      responses:
        "200":
          description: The JWT
          content: {application/json: {schema: {$ref: "#/components/schemas/AccessToken"}}}
  /oauth/introspect:
    post:
      tags: [OAuth 2.0]
      operationId: introspectToken
      summary: Ask whether a key or a token holds right now
      description: For operators and the platform's own services (RFC 7662).
      security: [{clientSecret: []}, {bearer: []}, {operatorKey: []}]
      requestBody:
        content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/PresentedToken"}}}
      responses:
        "200":
          description: The token's claims, or only that it is not active
          content: {application/json: {schema: {$ref: "#/components/schemas/Introspection"}}}
  /oauth/revoke:
    post:
      tags: [OAuth 2.0]
      operationId: revokeToken
      summary: Revoke one of the app's access tokens, refresh tokens or keys
      description: A token that is unknown, or someone else's, gets the same answer and is left alone (RFC 7009).
      security: [{clientSecret: []}, {apiKey: []}, {operatorKey: []}, {}]
      requestBody:
        content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/PresentedToken"}}}
      responses:
        "200":
          description: OK
          content: {application/json: {schema: {$ref: "#/components/schemas/Done"}}}
  /oauth/userinfo:
    get:
      tags: [OAuth 2.0]
      operationId: getUserInfo
      summary: Learn whom an access token acts for
      description: The token needs the scope `openid`, and `profile` for the handle.
      security: [{bearer: []}]
      responses:
        "200":
          description: The user
          content: {application/json: {schema: {$ref: "#/components/schemas/UserInfo"}}}
    post:
      tags: [OAuth 2.0]
      operationId: postUserInfo
      summary: The same, by POST
      description: For OpenID Connect libraries that prefer POST. The token still goes in `Authorization`.
      security: [{bearer: []}]
      responses:
        "200":
          description: The user
          content: {application/json: {schema: {$ref: "#/components/schemas/UserInfo"}}}
# For each action route.
x-action:
  tags: [Actions]
  description: The body is passed on to the platform's own service. The user in `actorUserId` must have granted the app the rights that it needs.
  requestBody:
    content: {application/json: {schema: {$ref: "#/components/schemas/ActionRequest"}}}
  responses:
    default:
      description: The answer of the platform's service, unchanged; or 501, where it has none for this action
      content: {application/json: {schema: {}}}
components:
  securitySchemes:
    apiKey: {type: apiKey, in: header, name: X-Api-Key, description: "An app's key, which starts with `osc_`."}
    appToken: {type: apiKey, in: header, name: x-protocol-app-token, description: "The same key, as protocol clients send it."}
    bearer: {type: http, scheme: bearer, description: "An app's key, or a JWT from `/oauth/token`."}
    session: {type: apiKey, in: cookie, name: sid, description: "Set by signing in."}
    csrfToken: {type: apiKey, in: header, name: x-csrf-token, description: "The value of the `csrf-token` cookie."}
    operatorKey: {type: apiKey, in: header, name: X-Operator-Key, description: "The platform's own key."}
    clientSecret: {type: http, scheme: basic, description: "An app's id and key, or a service's id and secret."}
  parameters:
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: A new UUID for each write. If you send the same request again with it within 24 hours, you get the first answer, and the write is not made twice.
      schema: {type: string, maxLength: 257}
    ActingUser:
      name: X-Acting-User
      in: header
      description: >-
        The UUID or DID of the user for whom an app acts. The app needs that user's grant.
        On the routes of communities, `userDid` in the query or the body can take its place, and a key alone reads what is public.
      schema: {type: string}
  schemas:
    TokenForm:
      type: object
      required: [grant_type]
      properties:
        grant_type:
          type: string
          enum: [client_credentials, authorization_code, refresh_token]
          description: "What is traded: the client's own id and secret, a `code`, or a `refresh_token`."
        scope: {type: string, description: "Some of the key's scopes, or of the refresh token's, separated by spaces. Without it, all."}
        code: {type: string, description: "From the redirect of `/oauth/authorize`. It works once, within a minute."}
        code_verifier: {type: string, description: "With a code: the PKCE secret whose hash was the `code_challenge`."}
        redirect_uri: {type: string, description: "With a code: the same one as in the authorization request."}
        refresh_token: {type: string, description: "The latest one. The answer has its successor."}
        client_id: {type: string, description: "The app's or the service's id, unless it comes by HTTP Basic."}
        client_secret: {type: string, description: "The app's key or the service's secret, unless it comes by HTTP Basic. A public client sends none."}
    PresentedToken:
      type: object
      required: [token]
      properties:
        token: {type: string, minLength: 1, description: "A key, a JWT or a refresh token."}
    UserInfo:
      type: object
      required: [sub, did]
      properties:
        sub: {type: string, format: uuid, description: "The user's UUID, which is the same for every app."}
        did: {type: string, description: "The user's DID, which never changes."}
        handle: {type: string, description: "Their handle. Only with the scope `profile`, and if the handle is confirmed."}
        preferred_username: {type: string, description: The handle again.}
    Introspection:
      type: object
      required: [active]
      additionalProperties: true
      properties:
        active: {type: boolean, description: "Whether it holds now. If not, this is the only field."}
        sub: {type: string, description: "Whom it speaks for, such as an app's id or a user's UUID."}
        client_id: {type: string, description: "The app or the service that it was issued to."}
        scope: {type: string, description: "The scopes that it can use now, separated by spaces. Absent for a refresh token."}
        capabilities: {type: array, items: {type: string}, description: "The capabilities that it can use now. Absent for a refresh token."}
        exp: {type: integer, description: "When it expires, in seconds since 1970. Absent for a key that does not."}
    ActionRequest:
      type: object
      required: [actorUserId]
      additionalProperties: true
      properties:
        actorUserId: {type: string, description: The UUID or DID of the user for whom the app acts.}
