# Served among the "paths" of openapi.yaml.
/session:
  parameters: [{name: X-Requested-With, in: header, required: true, schema: {type: string, enum: [pcss]}}]
  post:
    operationId: signIn
    summary: Begin a browser's session.
    security: []
    requestBody:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [name, password]
            properties: {name: {type: string}, password: {type: string}}
    responses: {"204": {description: See Set-Cookie.}, default: {$ref: "#/components/responses/problem"}}
  delete:
    operationId: signOut
    summary: End the session that the cookie names.
    responses: {"204": {description: Ended.}, default: {$ref: "#/components/responses/problem"}}
/server:
  get:
    operationId: getServer
    summary: How to reach this node's SFTP listener.
    responses:
      "200":
        description: Its port and host keys.
        content: {application/json: {schema: {$ref: "#/components/schemas/Server"}}}
      default: {$ref: "#/components/responses/problem"}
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
