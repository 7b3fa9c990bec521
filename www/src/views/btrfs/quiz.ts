// The quiz on the chunk allocator's next step: which disks does the next chunk go on?
import type { Answer, Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { binaryBytes, count, counted, listed } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";
import type { Picking, QuizState } from "../../ui/quiz.js";
import { isAlike, steppedQuiz } from "../../ui/quiz-steps.js";
import type { Scene } from "../view.js";
import { diskName } from "./words.js";

type Frame = Answer<"btrfs", "frame">;

const MOST_DISKS = 24;

const twoDecimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });

/** Always in GiB, since one chunk decides which disk has more. */
const roomText = (bytes: number): string => `${twoDecimals.format(bytes / 2 ** 30)} GiB`;

function question(
  { step, last, taken, stripe_bytes, room_before: rooms }: Frame,
  { instance, result }: Solved<"btrfs">,
) {
  if (last === 0) return "No chunk fits in this pool, so there is nothing to ask.";
  if (rooms.length > MOST_DISKS) return `A quiz needs a pool of at most ${MOST_DISKS} disks.`;
  const nameOf = (disk: number) => diskName(instance, disk);
  const roomOf = (disk: number) => roomText(rooms[disk] ?? 0);
  const picture = ({ revealed }: Picking) =>
    stackedBars({
      label: "The room on each disk before this chunk",
      noun: "disks",
      parts: [{ label: "Room for new chunks", hue: "sky" }],
      bars: rooms.map((room, i) => ({
        name: nameOf(i),
        caption: roomOf(i),
        amounts: [room],
        marked: revealed && taken.includes(i),
      })),
      format: roomText,
      slim: true,
    });
  const isTied = rooms.some((_, i) => !taken.includes(i) && taken.some((disk) => roomOf(disk) === roomOf(i)));
  const chosen = listed(taken.map((disk) => `${nameOf(disk)} (${roomOf(disk)})`));
  return {
    prompt: `btrfs hands out space a chunk at a time. Chunk ${count(step)} is next, as ${result.data}. Pick the disks that it goes on.`,
    picture,
    choices: rooms.map((_, value) => ({ value, label: nameOf(value) })),
    answer: taken,
    // Disks whose room reads the same count as tied, since the student can see no more.
    accepts: (picked: readonly number[]) => isAlike(picked, taken, roomOf),
    explanation: `This ${result.data} chunk takes stripes of ${binaryBytes(stripe_bytes)} on ${counted(taken.length, "disk")}, and btrfs always picks by the most room: ${chosen}.${isTied ? " A disk with the same room is as good." : ""}`,
  };
}

/** The quiz, if one is on. */
export const chunkQuiz = (scene: Scene<"btrfs", QuizState>): Content | undefined =>
  steppedQuiz(scene, { ask: (step) => scene.ask("frame", { step }), placeOf: (frame) => frame, question });
