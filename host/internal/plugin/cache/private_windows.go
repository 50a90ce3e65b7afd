package cache

import "os"

// isPrivate relies on Windows, which keeps a user's profile from other users.
func isPrivate(os.FileInfo) bool { return true }
