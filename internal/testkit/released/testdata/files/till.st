Till: rec x . { Book!sale; x, end }
Book: rec x . Till?sale; x
