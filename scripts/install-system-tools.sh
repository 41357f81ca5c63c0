#!/usr/bin/env bash
# The Debian packages that `npm run test:outside` and `npm run bench` compare with. Run it as root.
set -euo pipefail

packages=(
  sox libsox-fmt-all ffmpeg flac sndfile-programs vorbis-tools opus-tools libsoxr0 libebur128-1 espeak-ng alsa-utils
  python3-scipy python3-soundfile libopenblas0-pthread python3-mutagen praat pocketsphinx-testdata
  python3-nbconvert jupyter-nbconvert python3-nbclient jupyter-client chromium redis-server
)
installed=$(dpkg-query -W -f '${Status}\n' "${packages[@]}" 2>/dev/null | grep -c 'ok installed' || true)
if [ "$installed" -lt "${#packages[@]}" ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${packages[@]}" >/dev/null
fi
