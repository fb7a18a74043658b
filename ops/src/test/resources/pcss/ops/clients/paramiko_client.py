"""Uses a drive through paramiko, which has no AES-GCM before version 3.5."""

import io
import os

import paramiko

transport = paramiko.Transport(("127.0.0.1", int(os.environ["PORT"])))
transport.connect(username=os.environ["NAME"], password=os.environ["PASSWORD"])
sftp = paramiko.SFTPClient.from_transport(transport)

data = os.urandom(3_000_000)
assert sftp.putfo(io.BytesIO(data), "tmp").st_size == len(data)
sftp.posix_rename("tmp", "f")
back = io.BytesIO()
sftp.getfo("f", back)
assert back.getvalue() == data

with sftp.open("f", "r+") as file:
    file.seek(1_000_000)
    file.write(b"patch")
    file.seek(999_999)
    assert file.read(6) == data[999_999:1_000_000] + b"patch"
    file.truncate(10)
    file.chmod(0o600)
    file.utime((5, 7))
with sftp.open("f", "a") as file:
    assert (file.stat().st_mtime, file.stat().st_mode) == (7, 0o100600)
    file.write(b"!")

sftp.symlink("f", "link")
assert sftp.readlink("link") == "f"
assert sftp.open("link").read() == data[:10] + b"!"
assert [entry.filename for entry in sftp.listdir_iter()] == ["f", "link"]
try:
    sftp.stat("absent")
except FileNotFoundError:
    print("done")
transport.close()
