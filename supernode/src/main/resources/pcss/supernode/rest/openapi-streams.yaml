# Served among the "paths" of openapi.yaml.
/streams:
  post:
    operationId: startStream
    summary: >-
      Encode a video as layers, unless its content has a stream already. With live, make an empty
      file and a stream that waits for its publisher.
    requestBody:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [path]
            properties: {path: {type: string}, live: {type: boolean}}
    responses:
      "200": {$ref: "#/components/responses/stream"}
      "201": {$ref: "#/components/responses/stream"}
      default: {$ref: "#/components/responses/problem"}
/streams/{id}:
  parameters: [$ref: "#/components/parameters/id"]
  get:
    operationId: getStream
    summary: A stream's state, layers and player.
    responses:
      "200": {$ref: "#/components/responses/stream"}
      default: {$ref: "#/components/responses/problem"}
  delete:
    operationId: deleteStream
    summary: Drop the layers. The file stays.
    responses: {"204": {description: Deleted.}, default: {$ref: "#/components/responses/problem"}}
/streams/{id}/video:
  parameters:
    - $ref: "#/components/parameters/id"
    - {name: layers, in: query, description: All by default., schema: {type: integer, minimum: 1, maximum: 3}}
  get:
    operationId: getVideo
    summary: The first layers and the audio of a ready stream as one WebM file. Honours Range.
    responses:
      "200": {$ref: "#/components/responses/bytes"}
      "206": {$ref: "#/components/responses/bytes"}
      default: {$ref: "#/components/responses/problem"}
  head:
    operationId: headVideo
    summary: The headers of that file.
    responses: {"200": {description: The stream is ready.}}
/streams/{id}/hls/{name}:
  parameters:
    - $ref: "#/components/parameters/id"
    - {name: name, in: path, required: true, schema: {type: string}}
  get:
    operationId: getHls
    summary: HTTP Live Streaming. Start at master.m3u8, or at h264.m3u8 without VP9.
    responses:
      "200": {$ref: "#/components/responses/bytes"}
      default: {$ref: "#/components/responses/problem"}
/streams/{id}/live:
  parameters: [$ref: "#/components/parameters/id"]
  put:
    operationId: publishStream
    summary: Publish fragmented MP4, Matroska or MPEG-TS in real time. The body is the recording.
    requestBody:
      content: {application/octet-stream: {schema: {type: string, format: binary}}}
    responses:
      "200": {$ref: "#/components/responses/stream"}
      default: {$ref: "#/components/responses/problem"}
/streams/{id}/viewers:
  parameters: [$ref: "#/components/parameters/id"]
  post:
    operationId: createViewer
    summary: A ticket with which a player reports to the tracker and fetches layers, below /v.
    responses:
      "201":
        description: The ticket.
        content: {application/json: {schema: {type: object, properties: {ticket: {type: string}}}}}
      default: {$ref: "#/components/responses/problem"}
