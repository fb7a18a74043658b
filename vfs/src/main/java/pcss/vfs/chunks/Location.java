package pcss.vfs.chunks;

/**
 * Where a chunk is stored.
 *
 * @param offset of its record in the pack
 * @param length of the chunk, without the record's header
 */
record Location(long pack, long offset, int length) {
  long end() {
    return offset + PackRecord.HEADER + length;
  }
}
