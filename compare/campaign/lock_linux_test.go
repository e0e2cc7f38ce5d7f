package campaign

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

func TestLockIsOpenForWriting(t *testing.T) {
	dir := t.TempDir()
	lock, err := new(Campaign).lock(dir, (*flock.Flock).TryLock)
	if err != nil {
		t.Fatal(err)
	}
	defer lock.Close()
	// The mode of a descriptor's link tells how its file was opened.
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	for _, link := range descriptors {
		target, _ := os.Readlink(link)
		info, err := os.Lstat(link)
		if err == nil && filepath.Base(target) == ".lock" && info.Mode()&0o200 != 0 {
			return
		}
	}
	t.Error("no descriptor of the lock is open for writing")
}

func TestFileSystemWithoutLocks(t *testing.T) {
	for failure, goesOn := range map[syscall.Errno]bool{syscall.ENOSYS: true, syscall.ENOLCK: true, syscall.EOPNOTSUPP: true, syscall.EACCES: false} {
		warned := false
		c := Campaign{OnNotice: func(string) { warned = true }}
		_, err := c.lock(t.TempDir(), func(*flock.Flock) (bool, error) { return false, failure })
		if (err == nil) != goesOn || warned != goesOn {
			t.Errorf("%v: got %v, warned: %v", failure, err, warned)
		}
	}
}
