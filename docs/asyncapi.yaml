asyncapi: 3.0.0
info:
  title: Gatehouse topics
  version: "1"
  description: CloudEvents 1.0 on Kafka. Fields may be added, and are never renamed. See events.md.
defaultContentType: application/cloudevents+json

operations:
  receiveEvents: {action: receive, channel: {$ref: "#/channels/events"}}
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
                type: {enum: [member.joined, member.left, member.approved, member.rejected, member.removed]}
                data: {$ref: "#/components/schemas/MemberChange"}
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
        summary: From social-service, keyed by user id.
        payload:
          allOf:
            - $ref: "#/components/schemas/OwnEvent"
            - properties:
                type: {enum: [post.created]}
                data: {$ref: "#/components/schemas/Post"}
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
                type: {enum: [token.issued, token.rotated, token.revoked]}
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
