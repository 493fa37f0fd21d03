/* raft-election.sym, for Spin. */
#ifndef N
#define N 3
#endif
#ifndef MaxTerm
#define MaxTerm 2
#endif
#ifndef BUG
#define BUG false
#endif

mtype = { RequestVote, Granted, Refused, Heartbeat, Follower, Candidate, Leader };

#define NOBODY N

/* In each term, another node sends at most a request, a vote and a heartbeat. */
chan box[N] = [3 * MaxTerm * (N - 1)] of { mtype, byte, byte };	/* a term and the sender */
byte leaders[MaxTerm + 1];

inline broadcast(kind) {
	for (i : 0 .. N - 1) { if :: i != _pid -> box[i]!kind(term, _pid) :: else fi };
	i = 0
}

inline follow() {
	if :: role == Leader -> leaders[term]-- :: else fi;
	role = Follower; votes = 0
}

active [N] proctype Node() {
	chan me = box[_pid];
	xr me;
	mtype m, role = Follower;
	byte term, votedFor = NOBODY, votes, t, from, i;
end:	do
	:: d_step {
		role != Leader && term < MaxTerm ->
		term++; role = Candidate; votedFor = _pid; votes = 1;
		broadcast(RequestVote)
	   }
	:: d_step {
		me?m(t, from);
		if :: t > term -> follow(); term = t; votedFor = NOBODY :: else fi;
		if
		:: m == RequestVote ->
			if
			:: t == term && (votedFor == NOBODY || votedFor == from || BUG) -> votedFor = from; box[from]!Granted(term, _pid)
			:: else -> box[from]!Refused(term, _pid)
			fi
		:: m == Granted && t == term && role == Candidate ->
			votes++;
			if
			:: 2 * votes > N -> role = Leader; leaders[term]++; assert(leaders[term] == 1); broadcast(Heartbeat)
			:: else
			fi
		:: m == Heartbeat && t == term -> follow()
		:: else
		fi;
		m = 0; t = 0; from = 0
	   }
	od
}
