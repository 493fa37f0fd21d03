/* ring.sym, for Spin. */
#ifndef N
#define N 4
#endif
#ifndef BUG
#define BUG false
#endif

mtype = { Propose, Elected };

chan box[N] = [N] of { mtype, byte };
byte leaders;

/* No handler is atomic: with xr and xs, the partial-order reduction leaves a single run. */
active [N] proctype Node() {
	byte self = _pid + 1, id;
	chan me = box[_pid], next = box[(_pid + N - 1) % N];
	xr me;
	xs next;
	next!Propose(self);
	do
	:: me?Propose(id) ->
		if
		:: id > self || BUG && id < self -> next!Propose(id)
		:: id == self ->
			d_step { leaders++; assert(leaders == 1) };
			next!Elected(self);
			me?Elected(_);
			break
		:: else
		fi
	:: me?Elected(id) -> next!Elected(id); break
	od;
	assert(id == N)
}
