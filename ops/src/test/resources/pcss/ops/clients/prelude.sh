# shellcheck shell=bash
# The words that the scripts of the tests are written in. Any failing command ends a script.
set -euo pipefail
trap 'echo "failed: $BASH_COMMAND" >&2' ERR

pcss() { "$LAUNCHER" "$@"; }

# Runs each argument as a command of OpenSSH's sftp.
drive() { printf '%s\n' "$@" | sftp -F ssh_config -b - pcss; }

# with_password PASSWORD COMMAND
with_password() {
  printf '#!/bin/sh\necho %s\n' "$1" >askpass
  chmod +x askpass
  echo "$2" | SSH_ASKPASS=$PWD/askpass SSH_ASKPASS_REQUIRE=force sftp -F ssh_config \
    -o BatchMode=no -o PubkeyAuthentication=no -o NumberOfPasswordPrompts=1 -b - pcss
}

http() { curl -q -sS --noproxy '*' -u "$NAME:$PASSWORD" "$URL/api/v1$1" "${@:2}"; }
api() { http "$@" --fail-with-body; }
status() { http "$@" -o /dev/null -w '%{http_code}'; }
search() { api /search -G --data-urlencode "q=$1"; }

# The values of a key in the JSON on standard input; the first of them.
fields() { grep -oP "\"$1\":\"?\\K[^\",}]+"; }
field() { fields "$1" | sed -n 1p; }

# add_key FILE SSH-KEYGEN-OPTIONS
add_key() {
  ssh-keygen -q -N '' -f "$@"
  api /me/keys -d "{\"key\": \"$(cat "$1.pub")\"}" >/dev/null
}

# random FILE SIZE
random() { head -c "$2" /dev/urandom >"$1"; }

# Makes a folder with a bit of everything.
tree() {
  mkdir -p "$1/docs/deep er"
  : >"$1/empty"
  random "$1/docs/large" 3M
  for i in $(seq 20); do echo "quarterly report $i" >"$1/docs/deep er/été $i.txt"; done
  echo true >"$1/run.sh"
  chmod 750 "$1/run.sh"
  touch -d 2001-02-03 "$1/run.sh"
}

# Prints a PDF of one line.
pdf() {
  local text="BT /F 12 Tf 20 50 Td ($1) Tj ET"
  cat <<END
%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 300 100]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length ${#text}>> stream
$text
endstream endobj
trailer <</Root 1 0 R>>
%%EOF
END
}

# Runs a command until it succeeds, for up to a minute.
until_true() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    [ $SECONDS -lt $deadline ]
    sleep 0.05
  done
}

# Mounts the drive at mnt until the script ends.
mount_drive() {
  mkdir -p mnt
  sshfs -f -F "$PWD/ssh_config" -o idmap=user,reconnect pcss:/ mnt &
  trap 'cd; fusermount3 -uz mnt; wait' EXIT
  until_true mountpoint -q mnt
}
