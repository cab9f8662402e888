/* What ranks say to each other. A worker always speaks first, and rank 0 answers each request:
 *
 *   TAG_IDLE     -> TAG_METHOD (there is work), TAG_SURVEY or TAG_QUIT, whenever one applies
 *   TAG_ROOM        follows TAG_SURVEY, which carries a method, and needs no answer
 *   TAG_TAKE     -> TAG_JOB or TAG_NONE
 *   TAG_OUTCOME     needs no answer
 */
#ifndef SIM_CLUSTER_PROTOCOL_H
#define SIM_CLUSTER_PROTOCOL_H

#include "sim/cluster/share.h"

typedef enum {
    TAG_IDLE,
    TAG_METHOD,
    TAG_SURVEY,
    TAG_ROOM,
    TAG_QUIT,
    TAG_TAKE,
    TAG_JOB,
    TAG_NONE,
    TAG_OUTCOME
} Tag;

typedef struct {
    int rank;
    Tag tag;
    Bytes bytes;
} Message;

/* MPI's errors are fatal to the whole job, and so is running out of memory for a message. */
void message_send(int rank, Tag tag, const Bytes *bytes);

/* Takes a message if one has arrived, reusing `message->bytes`. */
bool message_poll(Message *message);

/* Sleeps while it waits, where MPI_Recv would spin on a core that could be computing. */
void message_wait(Message *message);

/* Each writer replaces the contents of `bytes`. */
void protocol_write_method(Bytes *bytes, const Method *method);
Method protocol_read_method(const Bytes *bytes);

void protocol_write_room(Bytes *bytes, const Room *room);
Room protocol_read_room(const Bytes *bytes);

void protocol_write_job(Bytes *bytes, const Job *job);

/* The job owns its source and settings, until protocol_free_job. */
void protocol_read_job(const Bytes *bytes, Job *job);
void protocol_free_job(const Job *job);

void protocol_write_outcome(Bytes *bytes, const Job *job, Status status, const Outcome *outcome);

/* Fills in the job's ticket and counts. The outcome's record points into `bytes`. */
Status protocol_read_outcome(const Bytes *bytes, Job *job, Outcome *outcome);

#endif
