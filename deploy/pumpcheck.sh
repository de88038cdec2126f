#!/bin/sh
# Runs a command as the service does: as its user, with its settings. Give files by full path.
cd /etc/pumpcheck && exec runuser -u pumpcheck -- /opt/pumpcheck/bin/pumpcheck "$@"
