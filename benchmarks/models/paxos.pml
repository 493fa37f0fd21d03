/* paxos.sym, for Spin. A proposer's ballot is its number. */
#ifndef N
#define N 3
#endif
#ifndef P
#define P 2
#endif
#ifndef BUG
#define BUG false
#endif

mtype = { Prepare, Promise, Accept, Accepted, Nack };

chan acceptor[N] = [2 * P] of { mtype, byte, byte };	/* a ballot and a value */
chan proposer[P] = [2 * N] of { mtype, byte, byte };	/* those last accepted */
byte chosen;

inline broadcast(m, v) {
	for (i : 0 .. N - 1) { acceptor[i]!m(self, v) };
	i = 0
}

active [N] proctype Acceptor() {
	chan me = acceptor[_pid];
	xr me;
	mtype m;
	byte b, v, promised, accBallot, accValue;
end:	do
	:: d_step {
		me?m(b, v);
		if
		:: m == Prepare && b > promised -> promised = b; proposer[b - 1]!Promise(accBallot, accValue)
		:: m == Accept && b >= promised -> promised = b; accBallot = b; accValue = v; proposer[b - 1]!Accepted(0, 0)
		:: else -> proposer[b - 1]!Nack(0, 0)
		fi;
		m = 0; b = 0; v = 0
	   }
	od
}

active [P] proctype Proposer() {
	byte self = _pid % P + 1;
	byte value = self, highest, replies, b, v, i;
	chan me = proposer[_pid % P];
	xr me;
	mtype m, awaited = Promise;	/* 0 once it is done */
	d_step { broadcast(Prepare, 0) };
end:	do
	:: d_step {
		me?m(b, v);
		if
		:: m == Nack -> awaited = 0
		:: m == awaited ->
			replies++;
			if :: b > highest && !BUG -> highest = b; value = v :: else fi;
			if
			:: 2 * replies > N && m == Promise -> broadcast(Accept, value); awaited = Accepted; replies = 0; highest = 0
			:: 2 * replies > N && m == Accepted -> assert(chosen == 0 || chosen == value); chosen = value; awaited = 0
			:: else
			fi
		:: else -> assert(awaited != Promise)
		fi;
		if :: awaited == 0 -> replies = 0; highest = 0; value = 0 :: else fi;
		m = 0; b = 0; v = 0
	   }
	od
}
