# Two servers, four workers and a persistent Redis. docs/deployment.md says how to size them.
#
# Push the image to your registry and put its name in both Deployments. Then:
#   password=$(openssl rand -hex 24)
#   kubectl create secret generic argmin --from-literal=api-keys="$(openssl rand -hex 24)" \
#     --from-literal=redis-password="$password" --from-literal=redis-url="redis://:$password@argmin-redis:6379"
#   kubectl apply -f docker/kubernetes.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: argmin-api
spec:
  replicas: 2
  selector:
    matchLabels: { app: argmin-api }
  template:
    metadata:
      labels: { app: argmin-api }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "3000" }
    spec:
      # The pause before stopping, plus ARGMIN_DRAIN_SECONDS, and a margin.
      terminationGracePeriodSeconds: 35
      enableServiceLinks: false
      containers:
        - name: argmin
          image: argmin-service
          args: [serve, --no-worker]
          env:
            - name: ARGMIN_REDIS_URL
              valueFrom:
                secretKeyRef: { name: argmin, key: redis-url }
            - name: ARGMIN_API_KEYS
              valueFrom:
                secretKeyRef: { name: argmin, key: api-keys }
          ports: [{ containerPort: 3000 }]
          resources:
            limits: { cpu: "2", memory: 2Gi }
          securityContext: { runAsNonRoot: true, readOnlyRootFilesystem: true, allowPrivilegeEscalation: false }
          livenessProbe:
            httpGet: { path: /health/live, port: 3000 }
            timeoutSeconds: 5
          # Not /health/ready: all pods share one store, so a full Redis would take them all out at once, with the
          # direct answers and the deletes that make room. Alert on argmin_store_up instead.
          readinessProbe:
            httpGet: { path: /health/live, port: 3000 }
            timeoutSeconds: 5
          lifecycle:
            # Requests keep coming for a moment after a pod is told to stop.
            preStop:
              exec: { command: [sleep, "5"] }
---
apiVersion: v1
kind: Service
metadata:
  name: argmin-api
spec:
  selector: { app: argmin-api }
  ports: [{ port: 80, targetPort: 3000 }]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: argmin-worker
spec:
  replicas: 4
  selector:
    matchLabels: { app: argmin-worker }
  template:
    metadata:
      labels: { app: argmin-worker }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "3000" }
    spec:
      enableServiceLinks: false
      containers:
        - name: argmin
          image: argmin-service
          args: [worker]
          env:
            - name: ARGMIN_REDIS_URL
              valueFrom:
                secretKeyRef: { name: argmin, key: redis-url }
          ports: [{ containerPort: 3000 }]
          resources:
            limits: { cpu: "2", memory: 2Gi }
          securityContext: { runAsNonRoot: true, readOnlyRootFilesystem: true, allowPrivilegeEscalation: false }
          livenessProbe:
            httpGet: { path: /health/live, port: 3000 }
            timeoutSeconds: 5
          # Likewise, or a full Redis would stall the very rollout that adds workers.
          readinessProbe:
            httpGet: { path: /health/live, port: 3000 }
            timeoutSeconds: 5
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: argmin-redis
spec:
  serviceName: argmin-redis
  selector:
    matchLabels: { app: argmin-redis }
  template:
    metadata:
      labels: { app: argmin-redis }
    spec:
      securityContext: { runAsUser: 999, runAsGroup: 999, fsGroup: 999 }
      containers:
        - name: redis
          image: redis:7-bookworm
          args:
            [
              --appendonly,
              "yes",
              --appendfsync,
              always,
              --maxmemory,
              2gb,
              --maxmemory-policy,
              noeviction,
              --requirepass,
              $(PASSWORD),
            ]
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: argmin, key: redis-password }
          ports: [{ containerPort: 6379 }]
          resources:
            # Twice maxmemory: Redis forks to rewrite its log.
            limits: { cpu: "1", memory: 4Gi }
          readinessProbe:
            tcpSocket: { port: 6379 }
          volumeMounts: [{ name: data, mountPath: /data }]
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: argmin-redis
spec:
  clusterIP: None
  selector: { app: argmin-redis }
  ports: [{ port: 6379 }]
