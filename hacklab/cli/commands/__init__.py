"""One module a command or group of commands. Each imports its heavy parts only when it runs."""
