//! One connection: one Yamux stream of frames, each after its length.

use std::{future::poll_fn, io, sync::Arc, time::Duration};

use futures::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use libp2p::core::{
    Endpoint,
    muxing::{StreamMuxerBox, StreamMuxerExt},
};
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore, mpsc},
    time::timeout,
};

use crate::MOST_FRAME_BYTES;

/// A live peer sends its status every few seconds, so a longer silence is a dead link.
const SILENCE: Duration = Duration::from_secs(12);
/// Frames beyond these two limits are dropped, and the protocol asks for them again.
const MOST_FRAMES_UNSENT: usize = 64;
const MOST_BYTES_UNREAD: usize = 8 * MOST_FRAME_BYTES;
/// Charged for each frame beside its length, so that empty ones count too.
const FRAME_OVERHEAD: usize = 256;
pub(super) const LENGTH_BYTES: usize = size_of::<u32>();

pub(super) enum Arrival {
    /// The permit is its sender's room in the inbox.
    Frame(usize, Vec<u8>, OwnedSemaphorePermit),
    Oversized(usize),
}

/// Where one member's frames go. Each has room of its own, so that a flood from
/// one cannot crowd out the votes to remove it.
#[derive(Clone)]
pub(super) struct Inbox {
    seat: usize,
    arrivals: mpsc::UnboundedSender<Arrival>,
    room: Arc<Semaphore>,
}

impl Inbox {
    pub(super) fn new(seat: usize, arrivals: mpsc::UnboundedSender<Arrival>) -> Self {
        let room = Arc::new(Semaphore::new(MOST_BYTES_UNREAD));
        Self {
            seat,
            arrivals,
            room,
        }
    }

    /// Never waits: Yamux would buffer whatever was left unread meanwhile.
    fn offer(&self, frame: Vec<u8>) {
        let size = (frame.len() + FRAME_OVERHEAD) as u32;
        if let Ok(permit) = Arc::clone(&self.room).try_acquire_many_owned(size) {
            let _ = self.arrivals.send(Arrival::Frame(self.seat, frame, permit));
        }
    }
}

/// Dropping it cuts the connection.
pub(super) struct Link {
    frames: Option<mpsc::Sender<Arc<[u8]>>>,
    task: tokio::task::JoinHandle<io::Result<()>>,
}

impl Link {
    pub(super) fn start(muxer: StreamMuxerBox, role: Endpoint, inbox: Inbox) -> Self {
        let (frames, unsent) = mpsc::channel(MOST_FRAMES_UNSENT);
        Self {
            frames: Some(frames),
            task: tokio::spawn(serve(muxer, role, inbox, unsent)),
        }
    }

    pub(super) fn is_open(&self) -> bool {
        !self.task.is_finished()
    }

    pub(super) fn send(&self, frame: &Arc<[u8]>) -> bool {
        let queue = self.frames.as_ref();
        queue.is_some_and(|queue| queue.try_send(Arc::clone(frame)).is_ok())
    }

    /// Sends what is queued, and then tells the other side to hang up.
    pub(super) fn finish(&mut self) {
        self.frames = None;
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn serve(
    mut muxer: StreamMuxerBox,
    role: Endpoint,
    inbox: Inbox,
    unsent: mpsc::Receiver<Arc<[u8]>>,
) -> io::Result<()> {
    let opened = poll_fn(|context| match role {
        Endpoint::Dialer => muxer.poll_outbound_unpin(context),
        Endpoint::Listener => muxer.poll_inbound_unpin(context),
    });
    let (reader, writer) = timeout(SILENCE, opened).await??.split();
    // Polling the muxer moves the bytes of its streams.
    let pump = poll_fn(|context| muxer.poll_unpin(context));
    let pump = async {
        let _ = pump.await;
        // Lets the reader take what came just before the end.
        tokio::task::yield_now().await;
    };
    tokio::select! {
        biased;
        Err(error) = write_frames(writer, unsent) => Err(error),
        () = pump => Ok(()),
        ended = read_frames(reader, &inbox) => ended,
    }
}

async fn read_frames(mut reader: impl AsyncRead + Unpin, inbox: &Inbox) -> io::Result<()> {
    loop {
        let mut length = [0; LENGTH_BYTES];
        timeout(SILENCE, reader.read_exact(&mut length)).await??;
        let length = u32::from_be_bytes(length) as usize;
        if length > MOST_FRAME_BYTES {
            let _ = inbox.arrivals.send(Arrival::Oversized(inbox.seat));
            return Err(io::ErrorKind::InvalidData.into());
        }
        let mut frame = vec![0; length];
        timeout(SILENCE, reader.read_exact(&mut frame)).await??;
        inbox.offer(frame);
    }
}

async fn write_frames(
    mut writer: impl AsyncWrite + Unpin,
    mut unsent: mpsc::Receiver<Arc<[u8]>>,
) -> io::Result<()> {
    let mut frames = Vec::new();
    while unsent.recv_many(&mut frames, MOST_FRAMES_UNSENT).await > 0 {
        let mut bytes = Vec::new();
        for frame in frames.drain(..) {
            bytes.extend((frame.len() as u32).to_be_bytes());
            bytes.extend_from_slice(&frame);
        }
        timeout(SILENCE, writer.write_all(&bytes)).await??;
        writer.flush().await?;
    }
    writer.close().await
}
