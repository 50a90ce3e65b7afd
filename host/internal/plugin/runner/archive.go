package runner

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
)

const mostBinaryBytes = 512 << 20

// visitor is given each file of an archive or a folder. A link has no content.
type visitor func(name string, content io.Reader) error

// unpack returns the plugins in an archive, or the file itself if it is none.
func unpack(source string, to *staging) ([]string, error) {
	file, err := os.Open(source)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	head := make([]byte, 262)
	_, _ = file.ReadAt(head, 0) // what a short file lacks stays 0
	switch {
	case string(head[:2]) == "PK":
		err = eachInZip(source, to.add)
	case string(head[:2]) == "\x1f\x8b":
		err = eachInGzip(file, to.add)
	case string(head[257:]) == "ustar":
		err = eachInTar(file, to.add)
	default:
		return []string{source}, nil
	}
	var staged []string
	if err == nil {
		staged, err = to.plugins()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot install from the archive: %w", err)
	}
	return staged, nil
}

func eachInZip(source string, visit visitor) error {
	archive, err := zip.OpenReader(source)
	if err != nil {
		return err
	}
	defer func() { _ = archive.Close() }() // only read
	for _, entry := range archive.File {
		if !entry.Mode().IsRegular() {
			if !entry.Mode().IsDir() {
				_ = visit(entry.Name, nil) // only noted
			}
			continue
		}
		content, err := entry.Open()
		if err != nil {
			return err
		}
		if err := errors.Join(visit(entry.Name, content), content.Close()); err != nil {
			return err
		}
	}
	return nil
}

func eachInGzip(compressed io.Reader, visit visitor) error {
	stream, err := gzip.NewReader(compressed)
	if err == nil {
		err = eachInTar(stream, visit)
	}
	if err != nil {
		return err
	}
	// gzip's checksum comes last. After it, tar may have padded the file to a whole block.
	stream.Multistream(false)
	_, err = io.CopyN(io.Discard, stream, mostBinaryBytes)
	if errors.Is(err, io.EOF) || errors.Is(err, gzip.ErrHeader) {
		return nil
	}
	return err
}

func eachInTar(stream io.Reader, visit visitor) error {
	for archive := tar.NewReader(stream); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = visit(header.Name, archive)
		} else if err == nil && (header.Typeflag == tar.TypeLink || header.Typeflag == tar.TypeSymlink) {
			err = visit(header.Name, nil)
		}
		if err != nil {
			return err
		}
	}
}

func writeBinary(path string, content io.Reader) (written int64, err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o755)
	if err != nil {
		return 0, err
	}
	n, err := io.Copy(file, io.LimitReader(content, mostBinaryBytes+1))
	if n > mostBinaryBytes {
		err = fmt.Errorf("a file is larger than %d MiB", mostBinaryBytes>>20)
	}
	return n, errors.Join(err, file.Sync(), file.Close())
}
