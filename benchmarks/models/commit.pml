/* commit.sym, for Spin. */
#ifndef N
#define N 4
#endif
#ifndef BUG
#define BUG false
#endif

mtype = { Prepare, Commit, Abort };

chan votes = [N] of { bool };
chan box[N] = [2] of { mtype };

inline broadcast(m) {
	atomic { for (i : 0 .. N - 1) { box[i]!m } }
}

/* The receives are left outside atomic, so that the partial-order reduction applies to them. */
active [N] proctype Participant() {
	chan me = box[_pid];
	xr me;
	do
	:: me?Prepare ->
		if
		:: votes!true; if :: me?Commit :: me?Abort fi
		:: votes!false; me?Abort
		fi
	od
}

active proctype Coordinator() {
	xr votes;
	byte i;
	bool yes, agreed = true;
	do
	:: broadcast(Prepare);
	   for (i : 1 .. N) { votes?yes; agreed = (agreed || BUG) && yes; yes = false };
	   atomic { broadcast((agreed -> Commit : Abort)); agreed = true }
	od
}
