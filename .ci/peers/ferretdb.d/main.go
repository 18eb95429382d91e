// Command ferretdb-peer serves MongoDB's protocol from SQLite files, for the tests.
// It prints its URL, and stops when its standard input closes.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"log/slog"
	"os"

	"github.com/FerretDB/FerretDB/ferretdb"
)

func main() {
	data := flag.String("data", ".", "the folder for the databases")
	cert := flag.String("cert", "", "a certificate file, to serve TLS")
	key := flag.String("key", "", "the certificate's key file")
	flag.Parse()

	listener := ferretdb.ListenerConfig{TCP: "127.0.0.1:0"}
	if *cert != "" {
		listener = ferretdb.ListenerConfig{TLS: "127.0.0.1:0", TLSCertFile: *cert, TLSKeyFile: *key}
	}
	server, err := ferretdb.New(&ferretdb.Config{
		Listener:  listener,
		Logger:    slog.New(slog.DiscardHandler),
		Handler:   "sqlite",
		SQLiteURL: "file:" + *data + "/?_pragma=synchronous(off)",
	})
	if err != nil {
		log.Fatal(err)
	}
	go server.Run(context.Background())
	fmt.Println(server.MongoDBURI())
	io.Copy(io.Discard, os.Stdin)
}
