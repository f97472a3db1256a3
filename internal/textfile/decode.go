package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxLayers allows for a file that was compressed again, and stops one that unpacks to itself.
const maxLayers = 3

// decode returns the content of r as UTF-8 or a legacy code page, judging by its first bytes.
func decode(r io.Reader) (io.Reader, error) {
	for range maxLayers + 1 {
		in := bufio.NewReaderSize(r, 1<<14)
		head, err := in.Peek(6)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
		switch {
		case starts("\x1f\x8b"):
			r, err = gzip.NewReader(in)
		case starts("BZh") && len(head) == 6 && (string(head[4:]) == "1A" || string(head[4:]) == "\x17r"):
			r, err = bzip2.NewReader(in), nil
		case starts("\xfd7zXZ\x00"):
			r, err = xz.NewReader(in)
		case starts("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18":
			// Without concurrency the decoder starts no goroutine, and so needs no Close.
			r, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1))
		case starts("PK\x03\x04"), starts("7z\xbc\xaf"):
			return nil, errors.New("this is an archive; unpack the formula first")
		default:
			return transcode(in, head)
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, errors.New("too many layers of compression")
}

// transcode drops a byte-order mark, and turns wide encodings into UTF-8. Without a mark, the zero
// bytes of the first two characters give UTF-16 away.
func transcode(in *bufio.Reader, head []byte) (io.Reader, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeroAt := func(i int) bool {
		return len(head) >= 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case starts(byteOrderMark):
		_, err := in.Discard(len(byteOrderMark))
		return in, err
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(in), nil
	case starts("\xff\xfe"), starts("\xfe\xff"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	case zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	}
	return in, nil
}

const byteOrderMark = "\xef\xbb\xbf"
