"""The Draw view. The browser shows each edit at once and logs it; Python carries the log out."""
