package pcss.supernode.cluster.references;

import static java.util.Objects.requireNonNull;

import com.hazelcast.map.EntryProcessor;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.StreamSerializer;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Says that a member holds some contents, or does not. It runs where each {@link Bucket} is kept,
 * one edit at a time, so the edits of different members cannot overwrite each other. Hazelcast may
 * run it twice when a member leaves, which changes nothing more.
 */
final class Edit implements EntryProcessor<Integer, byte[], Void> {
  private static final long serialVersionUID = 1;

  private final String holder;
  private final long[] contents;
  private final boolean held;

  Edit(String holder, long[] contents, boolean held) {
    this.holder = holder;
    this.contents = contents;
    this.held = held;
  }

  @Override
  public @Nullable Void process(Map.Entry<Integer, byte[]> entry) {
    int key = entry.getKey();
    Bucket bucket = new Bucket(entry.getValue());
    boolean changed = false;
    for (long content : contents) {
      if (Bucket.keyOf(content) == key) {
        changed |= bucket.set(holder, content, held);
      }
    }
    if (changed) {
      entry.setValue(bucket.bytes());
    }
    return null;
  }

  /** How an edit travels. */
  static final class Format implements StreamSerializer<Edit> {
    @Override
    public int getTypeId() {
      return 1;
    }

    @Override
    public void write(ObjectDataOutput out, Edit edit) throws IOException {
      out.writeString(edit.holder);
      out.writeLongArray(edit.contents);
      out.writeBoolean(edit.held);
    }

    @Override
    public Edit read(ObjectDataInput in) throws IOException {
      return new Edit(
          requireNonNull(in.readString()), requireNonNull(in.readLongArray()), in.readBoolean());
    }
  }
}
