openapi: 3.0.3
info:
  title: pcss
  version: "1"
  description: >-
    Paths are relative to the caller's own root. Every error is an RFC 9457 problem document. JSON
    bodies are read whatever their Content-Type.
servers: [{url: /api/v1}]
security: [{basic: []}, {bearer: []}]
paths:
  /files/{path}:
    parameters: [$ref: "#/components/parameters/path"]
    get:
      operationId: getFile
      summary: Download a file. Honours Range, If-Range and the conditional headers.
      parameters:
        - $ref: "#/components/parameters/version"
        - {name: Range, in: header, schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/bytes"}
        "206": {$ref: "#/components/responses/bytes"}
        "304": {description: The caller's copy is current.}
        default: {$ref: "#/components/responses/problem"}
    head:
      operationId: headFile
      summary: The headers of a download.
      parameters: [$ref: "#/components/parameters/version"]
      responses:
        "200": {description: The file exists.}
    put:
      operationId: putFile
      summary: Store a file, all or nothing, and make its parent folders.
      parameters:
        - {name: modified, in: query, schema: {type: string, format: date-time}}
        - {name: If-Match, in: header, schema: {type: string}}
        - {name: If-None-Match, in: header, schema: {type: string}}
      requestBody:
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "200": {$ref: "#/components/responses/entry"}
        "201": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
    delete:
      operationId: deleteFile
      summary: Move a file, a link or a whole folder to the trash.
      parameters: [{name: If-Match, in: header, schema: {type: string}}]
      responses: {"204": {description: Deleted.}, default: {$ref: "#/components/responses/problem"}}
  /folders/{path}:
    parameters: [$ref: "#/components/parameters/path"]
    get:
      operationId: listFolder
      summary: List a folder by name. An empty path is the root.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of entries.
          content: {application/json: {schema: {$ref: "#/components/schemas/EntryPage"}}}
        default: {$ref: "#/components/responses/problem"}
    put:
      operationId: createFolder
      summary: Make a folder and its parents. 200 if it was there already.
      responses:
        "200": {$ref: "#/components/responses/entry"}
        "201": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
  /move:
    post:
      operationId: move
      summary: Move or rename. 409 if the target exists, unless overwrite is true.
      requestBody: {$ref: "#/components/requestBodies/fromTo"}
      responses:
        "200": {$ref: "#/components/responses/entry"}
        "201": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
  /copy:
    post:
      operationId: copy
      summary: Copy. 409 if the target exists, unless overwrite is true.
      requestBody: {$ref: "#/components/requestBodies/fromTo"}
      responses:
        "200": {$ref: "#/components/responses/entry"}
        "201": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
  /versions/{path}:
    parameters: [$ref: "#/components/parameters/path"]
    get:
      operationId: listVersions
      summary: The earlier contents of a file, newest first.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of versions.
          content: {application/json: {schema: {$ref: "#/components/schemas/VersionPage"}}}
        default: {$ref: "#/components/responses/problem"}
    post:
      operationId: restoreVersion
      summary: Make a version the current content. What it replaces becomes a version.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [id], properties: {id: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
  /trash:
    get:
      operationId: listTrash
      summary: What was deleted, newest first.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of trash items.
          content: {application/json: {schema: {$ref: "#/components/schemas/TrashPage"}}}
        default: {$ref: "#/components/responses/problem"}
    delete:
      operationId: emptyTrash
      summary: Delete all the trash for good.
      responses: {"204": {description: Emptied.}, default: {$ref: "#/components/responses/problem"}}
  /trash/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    delete:
      operationId: purgeTrashItem
      summary: Delete one item for good.
      responses: {"204": {description: Purged.}, default: {$ref: "#/components/responses/problem"}}
  /trash/{id}/restore:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: restoreTrashItem
      summary: Put an item back where it was, or at another path. 409 if that is taken.
      requestBody:
        content: {application/json: {schema: {type: object, properties: {to: {type: string}}}}}
      responses:
        "200": {$ref: "#/components/responses/entry"}
        default: {$ref: "#/components/responses/problem"}
  /uploads:
    options:
      operationId: describeUploads
      summary: The tus version and extensions.
      responses: {"204": {description: See Tus-Version and Tus-Extension.}}
    post:
      operationId: createUpload
      summary: Begin a tus upload. The metadata keys are path and, optionally, modified.
      parameters:
        - $ref: "#/components/parameters/tus"
        - {name: Upload-Length, in: header, required: true, schema: {type: integer, format: int64}}
        - {name: Upload-Metadata, in: header, required: true, schema: {type: string}}
      responses:
        "201": {description: Location names the upload.}
        default: {$ref: "#/components/responses/problem"}
  /uploads/{id}:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/tus"]
    head:
      operationId: getUpload
      summary: How far an upload has come.
      responses: {"200": {description: "See Upload-Offset, Upload-Length and Upload-Expires."}}
    patch:
      operationId: appendToUpload
      summary: Send the next bytes. The file appears with the last of them.
      parameters:
        - {name: Upload-Offset, in: header, required: true, schema: {type: integer, format: int64}}
      requestBody:
        content: {application/offset+octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "204": {description: The bytes before Upload-Offset are durable.}
        default: {$ref: "#/components/responses/problem"}
    delete:
      operationId: cancelUpload
      summary: Give an upload up.
      responses: {"204": {description: Ended.}, default: {$ref: "#/components/responses/problem"}}
  /search:
    get:
      operationId: search
      summary: Find the caller's files by name and content, best first.
      parameters:
        - {name: q, in: query, schema: {type: string}}
        - {name: type, in: query, description: "Kinds or extensions, with commas.", schema: {type: string}}
        - {name: folder, in: query, schema: {type: string}}
        - {name: minSize, in: query, schema: {type: integer, format: int64}}
        - {name: maxSize, in: query, schema: {type: integer, format: int64}}
        - {name: after, in: query, description: A date or time; inclusive., schema: {type: string}}
        - {name: before, in: query, description: A date or time; exclusive., schema: {type: string}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of hits.
          content: {application/json: {schema: {$ref: "#/components/schemas/HitPage"}}}
        default: {$ref: "#/components/responses/problem"}
  /search/rebuild:
    post:
      operationId: rebuildIndex
      summary: Index every file again, in the background. Admin only.
      responses: {"202": {description: Begun.}, default: {$ref: "#/components/responses/problem"}}
  /users:
    get:
      operationId: listUsers
      summary: List users by name. Admin only.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of users.
          content: {application/json: {schema: {$ref: "#/components/schemas/UserPage"}}}
        default: {$ref: "#/components/responses/problem"}
    post:
      operationId: createUser
      summary: Create a user with an empty drive. Admin only.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, password]
              properties:
                name: {type: string, maxLength: 64}
                password: {type: string, format: password}
                quotaBytes: {type: integer, format: int64, minimum: 0, nullable: true}
                admin: {type: boolean}
      responses:
        "201": {$ref: "#/components/responses/user"}
        default: {$ref: "#/components/responses/problem"}
  /users/{name}:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getUser
      summary: One user. Admin only.
      responses:
        "200": {$ref: "#/components/responses/user"}
        default: {$ref: "#/components/responses/problem"}
    patch:
      operationId: changeUser
      summary: Change the fields given; a null quotaBytes removes the quota. Admin only.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                password: {type: string, format: password}
                quotaBytes: {type: integer, format: int64, minimum: 0, nullable: true}
                admin: {type: boolean}
                disabled: {type: boolean}
      responses:
        "200": {$ref: "#/components/responses/user"}
        default: {$ref: "#/components/responses/problem"}
    delete:
      operationId: deleteUser
      summary: Delete a user and all their files for good. Admin only.
      responses: {"204": {description: Deleted.}, default: {$ref: "#/components/responses/problem"}}
  /me:
    get:
      operationId: getMe
      summary: The caller, with the space used and free.
      responses:
        "200": {$ref: "#/components/responses/user"}
        default: {$ref: "#/components/responses/problem"}
  /me/password:
    post:
      operationId: changePassword
      summary: Change the caller's password. Keys and tokens keep working.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [current, password]
              properties:
                current: {type: string, format: password}
                password: {type: string, format: password}
      responses: {"204": {description: Changed.}, default: {$ref: "#/components/responses/problem"}}
  /me/keys:
    get:
      operationId: listKeys
      summary: The caller's SSH keys, oldest first.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of keys.
          content: {application/json: {schema: {$ref: "#/components/schemas/KeyPage"}}}
        default: {$ref: "#/components/responses/problem"}
    post:
      operationId: addKey
      summary: Add an Ed25519, ECDSA or RSA key, as the line of its .pub file.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [key], properties: {key: {type: string}}}
      responses:
        "201":
          description: The key.
          content: {application/json: {schema: {$ref: "#/components/schemas/Key"}}}
        default: {$ref: "#/components/responses/problem"}
  /me/keys/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    delete:
      operationId: revokeKey
      summary: Revoke a key at once.
      responses: {"204": {description: Revoked.}, default: {$ref: "#/components/responses/problem"}}
  /me/tokens:
    get:
      operationId: listTokens
      summary: The caller's tokens, oldest first and without their secrets.
      parameters: [$ref: "#/components/parameters/limit", $ref: "#/components/parameters/cursor"]
      responses:
        "200":
          description: A page of tokens.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenPage"}}}
        default: {$ref: "#/components/responses/problem"}
    post:
      operationId: issueToken
      summary: Make a token. Its secret is shown only in this response.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string}}}
      responses:
        "201":
          description: The token, with its secret in the field token.
          content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}
        default: {$ref: "#/components/responses/problem"}
  /me/tokens/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    delete:
      operationId: revokeToken
      summary: Revoke a token at once.
      responses: {"204": {description: Revoked.}, default: {$ref: "#/components/responses/problem"}}
  /cluster:
    get:
      operationId: getCluster
      summary: The nodes, and how safe the contents are. Admin only; answers without a quorum too.
      responses:
        "200":
          description: The cluster as this node sees it.
          content: {application/json: {schema: {$ref: "#/components/schemas/Cluster"}}}
        default: {$ref: "#/components/responses/problem"}
  /cluster/invites:
    post:
      operationId: invite
      summary: Make an invite for one node, which pcss serve --join takes. Admin only.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties: {seconds: {type: integer, minimum: 1, maximum: 604800, default: 3600}}
      responses:
        "201":
          description: The invite.
          content:
            application/json:
              schema:
                type: object
                properties:
                  invite: {type: string}
                  expires: {type: string, format: date-time}
                  address: {type: string, description: Where the new node must reach this one.}
        default: {$ref: "#/components/responses/problem"}
  /cluster/nodes/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    patch:
      operationId: drainNode
      summary: Start or stop handing a node's copies and vote to the others. Admin only.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [draining], properties: {draining: {type: boolean}}}
      responses: {"204": {description: Changed.}, default: {$ref: "#/components/responses/problem"}}
    delete:
      operationId: removeNode
      summary: Remove another node and lock it out. Admin only.
      parameters:
        - {name: force, in: query, description: Even if it may have an only copy., schema: {type: boolean}}
      responses: {"204": {description: Removed.}, default: {$ref: "#/components/responses/problem"}}
