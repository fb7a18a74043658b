# Served as the "components" of openapi.yaml.
securitySchemes:
  basic: {type: http, scheme: basic}
  bearer: {type: http, scheme: bearer}
  session:
    type: apiKey
    in: cookie
    name: pcss_session
    description: "Any method but GET and HEAD also needs the header X-Requested-With: pcss."
parameters:
  path:
    name: path
    in: path
    required: true
    description: Percent-encoded once. Its slashes may be encoded or not.
    schema: {type: string}
  id: {name: id, in: path, required: true, schema: {type: string}}
  version: {name: version, in: query, description: The id of a version., schema: {type: string}}
  limit: {name: limit, in: query, schema: {type: integer, minimum: 1}}
  cursor: {name: cursor, in: query, description: The last page's next., schema: {type: string}}
  tus: {name: Tus-Resumable, in: header, required: true, schema: {type: string, enum: ["1.0.0"]}}
requestBodies:
  fromTo:
    required: true
    content:
      application/json:
        schema:
          type: object
          required: [from, to]
          properties: {from: {type: string}, to: {type: string}, overwrite: {type: boolean}}
responses:
  bytes:
    description: The file, or the range asked for.
    content: {"*/*": {schema: {type: string, format: binary}}}
  entry:
    description: The entry. The status is 201 if its path is new.
    content: {application/json: {schema: {$ref: "#/components/schemas/Entry"}}}
  user:
    description: The user.
    content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}
  stream:
    description: The stream. The status is 201 if a job was started.
    content: {application/json: {schema: {$ref: "#/components/schemas/Stream"}}}
  problem:
    description: A refusal or failure.
    content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
schemas:
  Problem:
    type: object
    properties:
      type: {type: string}
      title: {type: string}
      status: {type: integer}
      detail: {type: string, description: One sentence that names the cause.}
  Entry:
    type: object
    required: [path, name, type, size, modified, etag]
    properties:
      path: {type: string}
      name: {type: string}
      type: {type: string, enum: [file, folder]}
      size: {type: integer, format: int64}
      modified: {type: string, format: date-time}
      etag: {type: string, description: "As in the ETag header, with its quotes."}
      link: {type: string, description: Only for a symbolic link; where it points.}
      owner: {type: string, description: Only in a folder that another user shares.}
      writable: {type: boolean, description: Only beside owner.}
  Digest:
    type: object
    properties:
      sha256: {type: string, description: In hexadecimal.}
      start: {type: integer, format: int64}
      length: {type: integer, format: int64}
      etag: {type: string}
  Share:
    type: object
    properties:
      id: {type: string}
      url: {type: string, nullable: true, description: Only for a link.}
      path: {type: string, nullable: true, description: Null while the entry is in the trash or gone.}
      name: {type: string}
      type: {type: string, enum: [file, folder]}
      user: {type: string, nullable: true}
      writable: {type: boolean}
      hasPassword: {type: boolean}
      expires: {type: string, format: date-time, nullable: true}
      created: {type: string, format: date-time}
      peers: {type: boolean}
      originBytes: {type: integer, description: What nodes sent to visitors.}
      peerBytes: {type: integer, description: What visitors say they got from each other.}
  Stream:
    type: object
    required: [id, state, player, layers]
    properties:
      id: {type: string}
      path: {type: string}
      state: {type: string, enum: [encoding, ready, failed]}
      error: {type: string, nullable: true}
      player: {type: string, format: uri}
      layers:
        type: array
        description: From the base up; empty until encoding has begun. A bitrate is the layer's own.
        items:
          type: object
          properties: {width: {type: integer}, height: {type: integer}, bitrate: {type: integer}}
      framesPerSecond: {type: integer}
      audio: {type: boolean}
      seconds: {type: number, description: 0 while unknown.}
      segments: {type: integer, description: How many can be played.}
      progress: {type: number, minimum: 0, maximum: 1}
      queued: {type: boolean}
      live: {type: boolean}
  Server:
    type: object
    properties:
      sftp:
        type: object
        properties:
          port: {type: integer}
          fingerprint: {type: string}
          hostKeys: {type: array, items: {type: string}}
  Hit:
    allOf:
      - $ref: "#/components/schemas/Entry"
      - type: object
        properties:
          snippet: {type: string, description: Plain text.}
          highlights:
            type: array
            description: The matches in the snippet, counted in UTF-16 units; end is exclusive.
            items: {type: object, properties: {start: {type: integer}, end: {type: integer}}}
  Version:
    type: object
    properties:
      id: {type: string}
      size: {type: integer, format: int64}
      modified: {type: string, format: date-time}
      replaced: {type: string, format: date-time}
      etag: {type: string}
  TrashItem:
    type: object
    properties:
      id: {type: string}
      path: {type: string}
      name: {type: string}
      type: {type: string, enum: [file, folder]}
      size: {type: integer, format: int64}
      deleted: {type: string, format: date-time}
  User:
    type: object
    properties:
      name: {type: string}
      admin: {type: boolean}
      disabled: {type: boolean}
      quotaBytes: {type: integer, format: int64, nullable: true}
      usedBytes: {type: integer, format: int64}
      freeBytes: {type: integer, format: int64}
  Key:
    type: object
    properties:
      id: {type: string}
      key: {type: string}
      comment: {type: string}
      fingerprint: {type: string}
      created: {type: string, format: date-time}
  Token:
    type: object
    properties:
      id: {type: string}
      name: {type: string}
      created: {type: string, format: date-time}
      token: {type: string}
  Next: {type: string, nullable: true, description: The cursor of the next page.}
  EntryPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Entry"}}
      next: {$ref: "#/components/schemas/Next"}
  VersionPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Version"}}
      next: {$ref: "#/components/schemas/Next"}
  TrashPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/TrashItem"}}
      next: {$ref: "#/components/schemas/Next"}
  SharePage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Share"}}
      next: {$ref: "#/components/schemas/Next"}
  UserPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/User"}}
      next: {$ref: "#/components/schemas/Next"}
  KeyPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Key"}}
      next: {$ref: "#/components/schemas/Next"}
  TokenPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Token"}}
      next: {$ref: "#/components/schemas/Next"}
  HitPage:
    type: object
    properties:
      items: {type: array, items: {$ref: "#/components/schemas/Hit"}}
      next: {$ref: "#/components/schemas/Next"}
      total: {type: integer, format: int64}
  Cluster:
    type: object
    properties:
      nodes:
        type: array
        items:
          type: object
          properties:
            id: {type: string}
            zone: {type: string}
            voter: {type: boolean}
            state: {type: string, enum: [up, down]}
            leader: {type: boolean}
            self: {type: boolean, description: Whether this is the node that answers.}
            address: {type: string, nullable: true}
            edgeLevel: {type: integer, nullable: true}
            draining: {type: boolean}
            freeBytes: {type: integer, nullable: true}
            roundTripMillis: {type: number, nullable: true}
      quorum: {type: boolean}
      copies: {type: integer, description: How many each content should have.}
      underReplicated: {type: integer, description: Contents with fewer live copies than the live nodes could hold.}
      unavailable: {type: integer, description: Contents with no whole copy on any live node.}
      warnings: {type: array, items: {type: string}}
      repairedBytes: {type: integer, description: Pulled by this node since it started. Absent on a lone node, like the fields below.}
      dhtNodes: {type: integer}
      journal: {type: object, properties: {position: {type: integer}, firstInLog: {type: integer}}}
      cache: {type: object, additionalProperties: {type: integer}}
