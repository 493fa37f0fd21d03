-- Each form of a session type.
Client: rec x . Server!ask; { Server?yes; x, Server?no<int>; Log!done; end }
Server: rec x . Client?ask; { Client!yes; x, Client!no<int>; end }
Log: Client?done; rec y . { Log!tick; Log?tick; y, Log!stop; Log?stop; end }
