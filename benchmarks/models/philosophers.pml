/* philosophers.sym, for Spin. */
#ifndef N
#define N 4
#endif
#ifndef BUG
#define BUG false
#endif

mtype = { Take, Put, Ok, Busy };

chan fork[N] = [4] of { mtype, byte };
chan reply[N] = [1] of { mtype };

active [N] proctype Philosopher() {
	chan me = reply[_pid], left = fork[_pid], right = fork[(_pid + N - 1) % N];
	xr me;
	left!Take(_pid);
thinking:
	do
	:: atomic { me?Busy -> left!Take(_pid) }
	:: atomic { me?Ok -> right!Take(_pid) };
	   atomic {
		if
		:: me?Ok -> right!Put(_pid)
		:: me?Busy -> if :: BUG -> right!Put(_pid) :: else fi
		fi;
		left!Put(_pid);
		left!Take(_pid)
	   }
	od
}

#define NOBODY N

active [N] proctype Fork() {
	chan me = fork[_pid % N];
	xr me;
	mtype m;
	byte p, holder = NOBODY;
	do
	:: d_step {
		me?m(p);
		if
		:: m == Take && holder == NOBODY -> holder = p; reply[p]!Ok
		:: m == Take && holder != NOBODY -> assert(p != holder); reply[p]!Busy
		:: m == Put -> assert(p == holder); holder = NOBODY
		fi;
		m = 0; p = 0
	   }
	od
}
