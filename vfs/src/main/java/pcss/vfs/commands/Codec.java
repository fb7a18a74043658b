package pcss.vfs.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.Manifest;

/**
 * Encodes envelopes and outcomes: a version byte, then each record's components in order.
 *
 * <p>Numbers are big-endian. Text, manifests and lists start with a four-byte count. A nullable
 * component starts with a byte that says whether it is there. A command starts with its tag.
 */
public final class Codec {
  private static final int VERSION = 1;

  /** A command's tag is its position here, so this list only ever grows at its end. */
  static final List<Class<? extends Command>> COMMANDS =
      List.of(
          AccountCommands.CreateDrive.class,
          AccountCommands.SetQuota.class,
          AccountCommands.DeleteDrive.class,
          AccountCommands.UpdateRecords.class,
          FileCommands.CreateFile.class,
          FileCommands.CreateFolder.class,
          FileCommands.CreateFolders.class,
          FileCommands.CreateLink.class,
          FileCommands.PutFile.class,
          FileCommands.CommitFile.class,
          FileCommands.SetAttributes.class,
          TreeCommands.Move.class,
          TreeCommands.Copy.class,
          TreeCommands.Delete.class,
          TreeCommands.RemoveFolder.class,
          HistoryCommands.RestoreVersion.class,
          HistoryCommands.RestoreTrash.class,
          HistoryCommands.Forget.class,
          HistoryCommands.Reap.class,
          HistoryCommands.Trim.class,
          UploadCommands.CreateUpload.class,
          UploadCommands.AdvanceUpload.class,
          UploadCommands.CancelUpload.class,
          UploadCommands.ExpireUploads.class,
          HistoryCommands.KeepVersion.class,
          Within.class);

  private record Field(Method accessor, Type type, boolean nullable) {}

  private record Shape(Constructor<?> constructor, List<Field> fields) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          List<Class<?>> parameters = new ArrayList<>();
          for (RecordComponent part : type.getRecordComponents()) {
            boolean nullable = part.getAnnotatedType().isAnnotationPresent(Nullable.class);
            fields.add(new Field(part.getAccessor(), part.getGenericType(), nullable));
            parameters.add(part.getType());
          }
          try {
            return new Shape(type.getConstructor(parameters.toArray(Class<?>[]::new)), fields);
          } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type + " is not a public record", e);
          }
        }
      };

  private Codec() {}

  public static byte[] encode(Record value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try {
      bytes.write(VERSION);
      write(new DataOutputStream(bytes), value.getClass(), value);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot encode " + value.getClass(), e);
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, Type type, Object value)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Long number) {
      out.writeLong(number);
    } else if (value instanceof Integer number) {
      out.writeInt(number);
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Instant time) {
      out.writeLong(time.toEpochMilli());
    } else if (value instanceof String || value instanceof DrivePath || value instanceof Enum) {
      writeBytes(out, value.toString().getBytes(UTF_8));
    } else if (value instanceof Manifest manifest) {
      writeBytes(out, manifest.encode());
    } else if (value instanceof List<?> list) {
      out.writeInt(list.size());
      for (Object item : list) {
        write(out, itemType(type), item);
      }
    } else {
      if (type == Command.class) {
        out.writeByte(COMMANDS.indexOf(value.getClass()));
      }
      for (Field field : SHAPES.get(value.getClass()).fields) {
        Object part = field.accessor.invoke(value);
        if (field.nullable) {
          out.writeBoolean(part != null);
        }
        if (part != null) {
          write(out, field.type, part);
        }
      }
    }
  }

  private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static Type itemType(Type list) {
    return ((ParameterizedType) list).getActualTypeArguments()[0];
  }

  /** Reads what {@link #encode} wrote, and throws {@code INVALID} for anything else. */
  public static <T extends Record> T decode(byte[] bytes, Class<T> type) throws VfsException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int version = in.get();
      if (version != VERSION) {
        throw new IOException("its version is " + version);
      }
      T value = type.cast(read(in, type));
      if (in.hasRemaining()) {
        throw new IOException("bytes follow its end");
      }
      return value;
    } catch (IOException
        | ReflectiveOperationException
        | BufferUnderflowException
        | IllegalArgumentException e) {
      throw new VfsException(Reason.INVALID, "A journal record cannot be read.", e);
    }
  }

  private static Object read(ByteBuffer in, Type type)
      throws IOException, ReflectiveOperationException {
    if (type == long.class || type == Long.class) {
      return in.getLong();
    } else if (type == int.class || type == Integer.class) {
      return in.getInt();
    } else if (type == boolean.class) {
      return in.get() != 0;
    } else if (type == Instant.class) {
      return Instant.ofEpochMilli(in.getLong());
    } else if (type == String.class) {
      return readText(in);
    } else if (type == DrivePath.class) {
      return DrivePath.parse(readText(in));
    } else if (type == Entry.Type.class) {
      return Entry.Type.valueOf(readText(in));
    } else if (type == Manifest.class) {
      return Manifest.decode(readBytes(in));
    } else if (type instanceof ParameterizedType) {
      List<Object> items = new ArrayList<>();
      for (int left = readCount(in); left > 0; left--) {
        items.add(read(in, itemType(type)));
      }
      return List.copyOf(items);
    }
    Shape shape = SHAPES.get(type == Command.class ? readTag(in) : (Class<?>) type);
    @Nullable Object[] parts = new Object[shape.fields.size()];
    for (int i = 0; i < parts.length; i++) {
      Field field = shape.fields.get(i);
      parts[i] = field.nullable && in.get() == 0 ? null : read(in, field.type);
    }
    return shape.constructor.newInstance(parts);
  }

  private static Class<?> readTag(ByteBuffer in) throws IOException {
    int tag = in.get() & 0xff;
    if (tag >= COMMANDS.size()) {
      throw new IOException("its tag is " + tag);
    }
    return COMMANDS.get(tag);
  }

  private static int readCount(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[readCount(in)];
    in.get(bytes);
    return bytes;
  }

  private static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }
}
