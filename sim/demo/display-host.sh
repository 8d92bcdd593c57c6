#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# For a board with only a transmitter. Takes MODE, and an IMAGE of that size, and leaves
# hdmi.ppm.
set -eu

# shellcheck source=tests/system/lib/common.sh
. /opt/cat/tests/system/lib/common.sh

simctl sink hdmi-selectable
kmsctl show "$MODE" ${IMAGE:+"$IMAGE"}
wait_status sink.picture yes
sleep 0.1
simctl screenshot hdmi.ppm
echo "Sent: $(status sink.mode) as $(status sink.protocol | tr '[:lower:]' '[:upper:]')"
kmsctl off
