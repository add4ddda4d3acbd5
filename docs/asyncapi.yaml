asyncapi: 3.0.0
info:
  title: Gatehouse topics
  version: "1"
  description: CloudEvents 1.0 on Kafka. Fields may be added, and are never renamed. See events.md.
defaultContentType: application/cloudevents+json

operations:
  receiveEvents: {action: receive, channel: {$ref: "#/channels/events"}}
  receiveErasures: {action: receive, channel: {$ref: "#/channels/erasures"}}
  sendApps: {action: send, channel: {$ref: "#/channels/apps"}}
  sendTokens: {action: send, channel: {$ref: "#/channels/tokens"}}
  sendAuth: {action: send, channel: {$ref: "#/channels/auth"}}
  sendDeliveries: {action: send, channel: {$ref: "#/channels/deliveries"}}
  sendDeadLetters: {action: send, channel: {$ref: "#/channels/deadLetters"}}

channels:
  events:
    address: "{prefix}.events.v1"
    description: What the platform's services publish for partners. Any key.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      structured:
        headers:
          type: object
          properties:
            content-type: {type: string, description: May be left out.}
        payload:
          type: object
          required: [specversion, id, source, type, audience]
          properties:
            specversion: {const: "1.0"}
            id: {type: string, maxLength: 2048}
            source: {type: string, maxLength: 2048}
            type: {type: string, description: A type in the catalog.}
            time: {$ref: "#/components/schemas/Time"}
            audience: {type: string, description: "Comma-separated: public, app:<appId>, user:<uuid or DID>."}
            excludeapps: {type: string, description: Comma-separated ids of apps to leave out.}
            onlyapps: {type: string, description: Comma-separated app ids. Every other app is left out.}
            erasurekeys: {type: string, description: Up to 16 comma-separated keys by which it can be erased. No partner sees them.}
            communitydid: {type: string}
            subject: {type: string, description: Partners get this and any attribute of your own.}
            data: {description: Any JSON value. Partners get its bytes unchanged.}
            data_base64: {type: string}
        examples:
          - payload:
              specversion: "1.0"
              id: "42"
              source: /forum
              type: member.joined
              audience: public
              communitydid: "did:web:example.com"
              data: {role: member}
      binary:
        summary: The same attributes as headers, each with the prefix ce_, and the data as the record's value.
        contentType: application/json
        headers:
          type: object
          required: [ce_specversion, ce_id, ce_source, ce_type, ce_audience]
          additionalProperties: {type: string}
      member:
        summary: From social-service, keyed by the community's DID.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [member.joined, member.left, member.approved, member.rejected, member.removed, member.updated]}
                data: {$ref: "#/components/schemas/MemberChange"}
      community:
        summary: From social-service, keyed by the community's DID.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [community.updated, community.deleted]}
                data: {$ref: "#/components/schemas/CommunityChange"}
      record:
        summary: From social-service, keyed by the community's DID.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [record.created, record.updated, record.deleted]}
                data: {$ref: "#/components/schemas/RecordChange"}
      profile:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [profile.updated]}
                data: {$ref: "#/components/schemas/ProfileChange"}
      follow:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [follow.created, follow.deleted]}
                data: {$ref: "#/components/schemas/Follow"}
      post:
        summary: From social-service, keyed by user id, or for an anonymous post by the post's.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [post.created]}
                data: {$ref: "#/components/schemas/Post"}
      postDeleted:
        summary: From social-service, keyed by user id, or for an anonymous post by the post's.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [post.deleted]}
                data: {$ref: "#/components/schemas/DeletedPost"}
      postUpvoted:
        summary: From social-service, keyed by user id, or for an anonymous post by the post's.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [post.upvoted]}
                data: {$ref: "#/components/schemas/UpvoteCount"}
      karma:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [karma.changed]}
                data: {$ref: "#/components/schemas/KarmaChange"}
      badge:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [badge.awarded]}
                data: {$ref: "#/components/schemas/Badge"}
      megaphone:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [megaphone.created]}
                data: {$ref: "#/components/schemas/Megaphone"}
      notification:
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [notification.created]}
                data: {$ref: "#/components/schemas/Notification"}

  apps:
    address: "{prefix}.apps.v1"
    description: Keyed by app id.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      app:
        summary: The whole app after a change, its revocation included.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [app.registered, app.updated]}
                data: {$ref: "#/components/schemas/App"}
      consent:
        summary: An approval is told as grant.created.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [consent.requested, consent.rejected]}
                data: {$ref: "#/components/schemas/Consent"}
      grant:
        summary: The whole grant after a change.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [grant.created, grant.revoked]}
                data: {$ref: "#/components/schemas/Grant"}
      compromise:
        summary: A line of keys has leaked. token-service writes this, and webhook-service pauses their webhooks.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [token.compromised]}
                data:
                  type: object
                  required: [appId, keyLine, managedWebhooks]
                  properties:
                    appId: {type: string}
                    keyLine: {$ref: "#/components/schemas/Id"}
                    managedWebhooks: {type: boolean}
                    report:
                      description: Present when one key was reported as leaked. The line's other keys go on, under nextLine.
                      type: object
                      required: [keyId, name, hint, reason, replaced, nextLine]
                      properties:
                        keyId: {$ref: "#/components/schemas/Id"}
                        name: {type: string}
                        hint: {type: string}
                        reason: {type: string}
                        replaced: {type: boolean}
                        nextLine: {$ref: "#/components/schemas/Id"}

  tokens:
    address: "{prefix}.tokens.v1"
    description: Keyed by app id.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      key:
        summary: A change to one API key. It never holds the key or its hash.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [token.issued, token.rotated, token.revoked, token.leaked]}
                data: {$ref: "#/components/schemas/Key"}
      expiry:
        summary: A key is about to expire. token-service repeats this daily, and webhook-service mails the app once.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [token.expiring]}
                data:
                  type: object
                  required: [appId, keyId, name, hint, expiresAt]
                  properties:
                    appId: {type: string}
                    keyId: {$ref: "#/components/schemas/Id"}
                    name: {type: string}
                    hint: {type: string}
                    expiresAt: {$ref: "#/components/schemas/Time"}

  auth:
    address: "{prefix}.auth.v1"
    description: Keyed by user id, or by app id for auth.failed.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      user:
        summary: The whole user after a change.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [user.created, user.updated]}
                data: {$ref: "#/components/schemas/User"}
      session:
        summary: A sign-in or a sign-out.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [session.started, session.ended]}
                data: {$ref: "#/components/schemas/Session"}
      failure:
        summary: The latest of an app's refused calls, and how many it stands for.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [auth.failed]}
                data: {$ref: "#/components/schemas/AuthFailure"}

  deliveries:
    address: "{prefix}.deliveries.v1"
    description: Keyed by app id.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      failed:
        summary: A delivery became a dead letter.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [webhook.failed]}
                data: {$ref: "#/components/schemas/DeadDelivery"}
      disabled:
        summary: A webhook was switched off.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [webhook.disabled]}
                data: {$ref: "#/components/schemas/DisabledWebhook"}

  erasures:
    address: "{prefix}.erasures.v1"
    description: Requests to erase published events, from any of the platform's services. Any key. No partner sees them.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      requested:
        summary: In structured mode, or in binary mode as on the events topic.
        payload:
          type: object
          required: [specversion, id, source, type, data]
          properties:
            specversion: {const: "1.0"}
            id: {type: string, maxLength: 2048}
            source: {type: string, maxLength: 2048}
            type: {enum: [erasure.requested]}
            time: {$ref: "#/components/schemas/Time"}
            data:
              type: object
              additionalProperties: false
              oneOf: [{required: [key]}, {required: [subject]}]
              properties:
                key: {type: string, maxLength: 200, description: One of the events' erasurekeys.}
                subject: {type: string, maxLength: 2048, description: The events' subject.}
                containing: {type: string, maxLength: 2048, description: Only the events whose data holds this text.}
                source: {type: string, maxLength: 2048, description: Whose events. The default is the request's source.}
        examples:
          - payload:
              specversion: "1.0"
              id: "43"
              source: /forum
              type: erasure.requested
              data: {key: "post:7"}

  deadLetters:
    address: "{prefix}.dead-letters.v1"
    description: Records that could not be used, with the key, value and headers that they came with.
    parameters:
      prefix: {$ref: "#/components/parameters/prefix"}
    messages:
      unusable:
        contentType: application/octet-stream
        headers:
          type: object
          required: [gatehouse-reason, gatehouse-origin]
          properties:
            gatehouse-reason: {type: string}
            gatehouse-origin: {type: string, description: topic/partition/offset}
            gatehouse-truncated: {const: "true"}

components:
  parameters:
    prefix: {description: GATEHOUSE_KAFKA_TOPIC_PREFIX, default: gatehouse}

  schemas:
    Time: {type: string, format: date-time}
    Id: {type: string, format: uuid}

    OwnEvent:
      type: object
      required: [specversion, id, source, type, subject, time, datacontenttype, data]
      properties:
        specversion: {const: "1.0"}
        id: {$ref: "#/components/schemas/Id"}
        source: {type: string, pattern: "^urn:gatehouse:"}
        subject: {type: string, description: The record's key.}
        time: {$ref: "#/components/schemas/Time"}
        datacontenttype: {const: application/json}
        audience: {type: string, description: Absent for an event that no partner sees.}
        eventoffsets:
          type: string
          description: On a change that gives access. The end offset of each partition of the events topic just before it, comma-separated.
        eventtopicid: {type: string, description: With eventoffsets. Kafka's id of the events topic.}
        addedcapabilities: {type: string, description: "With eventoffsets. What the grant or the app gained, comma-separated."}

    Session:
      type: object
      required: [sessionId, userId, did, expiresAt]
      properties:
        sessionId: {$ref: "#/components/schemas/Id"}
        userId: {$ref: "#/components/schemas/Id"}
        did: {type: string}
        expiresAt: {$ref: "#/components/schemas/Time"}
        reason: {type: string, description: Why it ended.}

    AuthFailure:
      type: object
      required: [appId, failureType, action, issuedAt, details, count]
      properties:
        appId: {type: string}
        failureType:
          enum: [missing_token, app_not_found, app_revoked, invalid_token, missing_scopes, missing_capabilities, missing_delegated_grant]
        action: {type: string, description: The route.}
        issuedAt: {$ref: "#/components/schemas/Time"}
        details:
          type: object
          properties: {code: {type: string}, message: {type: string}, keyId: {type: string}}
        count: {type: integer}

    # What follows is written by `./gatehouse openapi`, from common's payloads.json.
    MemberChange:
      type: object
      required:
      - communityDid
      - memberDid
      properties:
        communityDid:
          type: string
        memberDid:
          type: string
        approvedBy:
          type: string
        rejectedBy:
          type: string
        removedBy:
          type: string
        role:
          type: string
        accountStatus:
          type: string
      examples:
      - communityDid: did:web:gardeners.example.com
        memberDid: did:web:anna.example.com
      - communityDid: did:web:gardeners.example.com
        memberDid: did:web:anna.example.com
        approvedBy: did:web:ben.example.com
      - communityDid: did:web:gardeners.example.com
        memberDid: did:web:anna.example.com
        rejectedBy: did:web:ben.example.com
      - communityDid: did:web:gardeners.example.com
        memberDid: did:web:anna.example.com
        removedBy: did:web:ben.example.com
      - communityDid: did:web:gardeners.example.com
        memberDid: did:web:anna.example.com
        role: Moderator
        accountStatus: active
    CommunityChange:
      type: object
      required:
      - communityDid
      properties:
        communityDid:
          type: string
        accountStatus:
          type: string
      examples:
      - communityDid: did:web:gardeners.example.com
        accountStatus: active
      - communityDid: did:web:gardeners.example.com
    RecordChange:
      type: object
      required:
      - communityDid
      - collection
      - rkey
      - uri
      - userDid
      properties:
        communityDid:
          type: string
        collection:
          type: string
        rkey:
          type: string
        uri:
          type: string
        userDid:
          type: string
      examples:
      - communityDid: did:web:gardeners.example.com
        collection: com.example.forum.post
        rkey: 3lk2x7qzr4c2a
        uri: at://did:web:gardeners.example.com/com.example.forum.post/3lk2x7qzr4c2a
        userDid: did:web:anna.example.com
    User:
      type: object
      required:
      - id
      - did
      - handle
      - version
      properties:
        id:
          type: string
          format: uuid
        did:
          type: string
        handle:
          type: string
        displayName:
          type: string
        avatar:
          type: string
        version:
          type: integer
          description: Rises with each change. Keep the highest.
      examples:
      - id: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        did: did:web:anna.example.com
        handle: anna.example.com
        version: 1
      - id: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        did: did:web:anna.example.com
        handle: anna.example.com
        version: 2
        displayName: Anna
    ProfileChange:
      type: object
      required:
      - userId
      - did
      properties:
        userId:
          type: string
          format: uuid
        did:
          type: string
        displayName:
          type: string
        bio:
          type: string
        avatar:
          type: string
        metadata:
          type: object
        deleted:
          const: true
      examples:
      - userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        did: did:web:anna.example.com
        displayName: Anna
        bio: Grows tomatoes
    KarmaChange:
      type: object
      required:
      - userId
      - delta
      - karma
      - reason
      - createdAt
      properties:
        userId:
          type: string
          format: uuid
        appId:
          type: string
        delta:
          type: integer
          description: As asked for.
        karma:
          type: integer
          description: The balance after it.
        reason:
          type: string
        topic:
          type: string
          description: Absent if any app that gets the event may not see the user's expertise.
        createdAt:
          type: string
          format: date-time
      examples:
      - userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        delta: 5
        karma: 120
        reason: Helped out
        createdAt: 2030-01-31T12:00:00Z
    Badge:
      type: object
      required:
      - userId
      - badge
      properties:
        userId:
          type: string
          format: uuid
        badge:
          type: string
        appId:
          type: string
      examples:
      - userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        badge: helper
        appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
    Notification:
      type: object
      required:
      - userId
      - notificationId
      - type
      - actorId
      properties:
        userId:
          type: string
          format: uuid
        notificationId:
          type: string
          format: uuid
        type:
          enum:
          - follow
          - reply
          - badge
          - activity
          - upvote
          - app
        actorId:
          type: string
          format: uuid
        appId:
          type: string
        entryId:
          type: string
          format: uuid
        detail:
          type: string
      examples:
      - userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        notificationId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4101
        type: follow
        actorId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
    Follow:
      type: object
      required:
      - followerId
      - followeeId
      properties:
        followerId:
          type: string
          format: uuid
        followeeId:
          type: string
          format: uuid
      examples:
      - followerId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
        followeeId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
    Post:
      type: object
      required:
      - id
      - author
      - createdAt
      properties:
        id:
          type: string
          format: uuid
        author:
          type: object
          required:
          - userId
          - did
          - handle
          properties:
            userId:
              type: string
              format: uuid
            did:
              type: string
            handle:
              type: string
            displayName:
              type: string
            avatar:
              type: string
        appId:
          type: string
        text:
          type: string
        media:
          type: object
          required:
          - type
          - url
          properties:
            type:
              type: string
            url:
              type: string
            thumbnail:
              type: string
        replyTo:
          type: string
          format: uuid
        metadata:
          type: object
        upvotes:
          type: integer
        anonymous:
          const: true
          description: The author is then a placeholder.
        karmaBand:
          enum:
          - 0+
          - 10+
          - 100+
          - 1000+
        createdAt:
          type: string
          format: date-time
      examples:
      - id: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4102
        author:
          userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
          did: did:web:anna.example.com
          handle: anna.example.com
        appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        text: The first tomatoes are ripe
        createdAt: 2030-01-31T12:00:00Z
    DeletedPost:
      type: object
      required:
      - postId
      properties:
        postId:
          type: string
          format: uuid
      examples:
      - postId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4102
    UpvoteCount:
      type: object
      required:
      - postId
      - upvotes
      properties:
        postId:
          type: string
          format: uuid
        upvotes:
          type: integer
      examples:
      - postId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4102
        upvotes: 3
    Megaphone:
      type: object
      required:
      - id
      - post
      - targetApps
      - createdAt
      properties:
        id:
          type: string
          format: uuid
        appId:
          type: string
        post:
          type: object
          required:
          - id
          - author
          - createdAt
          properties:
            id:
              type: string
              format: uuid
            author:
              type: object
              required:
              - userId
              - did
              - handle
              properties:
                userId:
                  type: string
                  format: uuid
                did:
                  type: string
                handle:
                  type: string
                displayName:
                  type: string
                avatar:
                  type: string
            appId:
              type: string
            text:
              type: string
            media:
              type: object
              required:
              - type
              - url
              properties:
                type:
                  type: string
                url:
                  type: string
                thumbnail:
                  type: string
            replyTo:
              type: string
              format: uuid
            metadata:
              type: object
            upvotes:
              type: integer
            createdAt:
              type: string
              format: date-time
        targetApps:
          type: array
          items:
            type: string
        createdAt:
          type: string
          format: date-time
      examples:
      - id: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4103
        appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        post:
          id: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4102
          author:
            userId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
            did: did:web:anna.example.com
            handle: anna.example.com
          appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
          text: The first tomatoes are ripe
          createdAt: 2030-01-31T12:00:00Z
        targetApps:
        - app_5f1c9a7e3b2d4c6e8a0b1d2f
        createdAt: 2030-01-31T12:00:00Z
    App:
      type: object
      required:
      - appId
      - version
      - keyEpoch
      - name
      - status
      - scopes
      - capabilities
      - createdAt
      properties:
        appId:
          type: string
        version:
          type: integer
          description: Rises with each change. Keep the highest.
        keyEpoch:
          type: integer
          description: Rises whenever all the app's keys are revoked.
        name:
          type: string
        domain:
          type: string
        status:
          enum:
          - draft
          - active
          - paused
          - revoked
        ownerUserId:
          type: string
          format: uuid
        scopes:
          type: array
          items:
            type: string
        capabilities:
          type: array
          items:
            type: string
        rateLimit:
          description: Absent while the platform's default applies.
          type: object
          properties:
            maxRequests:
              type: integer
            windowMs:
              type: integer
        createdAt:
          type: string
          format: date-time
        members:
          description: "The whole team, owners included. Absent if nobody was ever invited."
          type: array
          items:
            type: object
            required:
            - userId
            - role
            properties:
              userId:
                type: string
                format: uuid
              role:
                enum:
                - developer
                - owner
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        version: 1
        keyEpoch: 0
        name: Garden planner
        domain: planner.example.com
        status: active
        ownerUserId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
        scopes:
        - resources.read
        capabilities:
        - post.read
        createdAt: 2030-01-31T12:00:00Z
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        version: 2
        keyEpoch: 0
        name: Garden planner
        domain: planner.example.com
        status: active
        ownerUserId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
        scopes:
        - resources.read
        capabilities:
        - post.read
        createdAt: 2030-01-31T12:00:00Z
    Consent:
      type: object
      required:
      - appId
      - subjectType
      - subjectId
      - scope
      - capabilities
      - requestId
      properties:
        appId:
          type: string
        subjectType:
          enum:
          - user
          - app
          - service
          - agent
        subjectId:
          type: string
        scope:
          type: string
        capabilities:
          type: array
          items:
            type: string
        did:
          type: string
          description: "The user's DID, where it is known."
        requestId:
          type: string
          format: uuid
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        subjectType: user
        subjectId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        scope: resources.read
        capabilities:
        - post.read
        requestId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4104
    Grant:
      type: object
      required:
      - appId
      - subjectType
      - subjectId
      - scope
      - capabilities
      - grantId
      - version
      - active
      properties:
        appId:
          type: string
        subjectType:
          enum:
          - user
          - app
          - service
          - agent
        subjectId:
          type: string
        scope:
          type: string
        capabilities:
          type: array
          items:
            type: string
        did:
          type: string
          description: "The user's DID, where it is known."
        grantId:
          type: string
          format: uuid
        version:
          type: integer
          description: Rises with each change. Keep the highest.
        active:
          type: boolean
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        subjectType: user
        subjectId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        scope: resources.read
        capabilities:
        - post.read
        grantId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4105
        version: 1
        active: true
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        subjectType: user
        subjectId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c41a1
        scope: resources.read
        capabilities:
        - post.read
        grantId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4105
        version: 2
        active: false
    Key:
      type: object
      required:
      - appId
      - keyId
      - hint
      - primary
      - actor
      properties:
        appId:
          type: string
        keyId:
          type: string
          format: uuid
        hint:
          type: string
        primary:
          type: boolean
        actor:
          type: string
        reason:
          type: string
        successorKeyId:
          type: string
          format: uuid
        validUntil:
          type: string
          format: date-time
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        keyId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4106
        hint: osc_...9f2c
        primary: true
        actor: user:019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        keyId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4106
        hint: osc_...9f2c
        primary: true
        actor: user:019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
        successorKeyId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4107
        validUntil: 2030-01-31T12:00:00Z
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        keyId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4106
        hint: osc_...9f2c
        primary: true
        actor: user:019f3c5e-8a41-7c20-9b6d-5e0f2a7c41b2
        reason: No longer used
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        keyId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4106
        hint: osc_...9f2c
        primary: true
        actor: anonymous
        reason: Someone who had the key reported it as leaked.
    DeadDelivery:
      type: object
      required:
      - appId
      - webhookId
      - deliveryId
      - eventId
      - eventType
      - attemptCount
      - reason
      properties:
        appId:
          type: string
        webhookId:
          type: string
          format: uuid
        deliveryId:
          type: string
          format: uuid
        eventId:
          type: string
        eventType:
          type: string
        attemptCount:
          type: integer
        reason:
          enum:
          - attempts_exhausted
          - gone
          - expired
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        webhookId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4108
        deliveryId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4109
        eventId: "42"
        eventType: member.joined
        attemptCount: 10
        reason: attempts_exhausted
    DisabledWebhook:
      type: object
      required:
      - appId
      - webhookId
      - reason
      properties:
        appId:
          type: string
        webhookId:
          type: string
          format: uuid
        reason:
          enum:
          - gone
          - failing
      examples:
      - appId: app_5f1c9a7e3b2d4c6e8a0b1d2f
        webhookId: 019f3c5e-8a41-7c20-9b6d-5e0f2a7c4108
        reason: failing
