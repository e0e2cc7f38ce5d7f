package campaign

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"
)

// lock keeps a second campaign out of a folder. The system releases it however
// we end. The lock only saves work, as no stored run depends on it, so a file
// system without locks, such as Lustre mounted with noflock, gets a warning.
func (c *Campaign) lock(dir string, try func(*flock.Flock) (bool, error)) (io.Closer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	lock := flock.New(filepath.Join(dir, ".lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := try(lock)
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		if c.OnNotice != nil {
			c.OnNotice(dir + ": this file system has no locks, so take care to run one bench at a time on the folder")
		}
	case err != nil:
		return nil, fmt.Errorf("%s: cannot lock the folder: %w", dir, err)
	case !locked:
		return nil, fmt.Errorf("%s: another tandem bench is using this folder", dir)
	}
	return lock, nil
}
